#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { admin } from './cli/admin.js';
import { backup, restore } from './cli/backup.js';
import { check } from './cli/check.js';
import { login } from './cli/login.js';
import { push } from './cli/push.js';
import { secrets } from './cli/secrets.js';
import { serve } from './cli/serve.js';
import { Problem } from './platform/http/problem.js';
import { OperatorError } from './platform/operator-error.js';
import { VERSION } from './platform/package-info.js';

/** 1 is left for what a command finds, so that CI can tell a bad roadmap from a bad command line. */
const COULD_NOT_RUN = 2;

const program = new Command('copper')
  .description("Syncs your sites' roadmaps and blog figures into one API.")
  .version(VERSION)
  .exitOverride();
for (const command of [serve, check, push, login, admin, secrets, backup, restore])
  program.addCommand(throwingOnExit(command));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof OperatorError || error instanceof Problem) console.error(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
}

function throwingOnExit(command: Command): Command {
  command.commands.forEach(throwingOnExit);
  return command.exitOverride();
}
