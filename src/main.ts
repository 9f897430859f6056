#!/usr/bin/env node
import { CommanderError } from 'commander';
import { program } from './cli/program.js';
import { Problem } from './platform/http/problem.js';
import { OperatorError } from './platform/operator-error.js';

/** Exit code 1 means that a command ran and found faults, so CI can tell a bad roadmap from a bad command line. */
const COULD_NOT_RUN = 2;

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof OperatorError || error instanceof Problem) console.error(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
}
