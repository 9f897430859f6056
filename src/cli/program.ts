import { Command } from 'commander';
import { VERSION } from '../platform/package-info.js';
import { admin } from './admin.js';
import { backup, restore } from './backup.js';
import { check } from './check.js';
import { login } from './login.js';
import { push } from './push.js';
import { secrets } from './secrets.js';
import { serve } from './serve.js';

export const program = new Command('copper')
  .description("Syncs your sites' roadmaps and blog figures into one API.")
  .version(VERSION)
  .exitOverride();

for (const command of [serve, check, push, login, admin, secrets, backup, restore])
  program.addCommand(throwingOnExit(command));

/** Commander would end the process itself. Throwing lets run.ts choose the exit code. */
function throwingOnExit(command: Command): Command {
  command.commands.forEach(throwingOnExit);
  return command.exitOverride();
}
