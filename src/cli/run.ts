import { setDefaultAutoSelectFamilyAttemptTimeout } from 'node:net';
import { CommanderError } from 'commander';
import { Problem } from '../platform/http/problem.js';
import { OperatorError } from '../platform/operator-error.js';
import { program } from './program.js';

/** Exit code 1 means that a command ran and found faults, so CI can tell a bad roadmap from a bad command line. */
const COULD_NOT_RUN = 2;

// Node gives each address of a host 250 ms, which is too little for a distant database, mail server or Copper server.
setDefaultAutoSelectFamilyAttemptTimeout(3_500);

// Not awaited: in the bundle, the code that a command loads imports this file, and would wait for it to finish.
program.parseAsync().catch((error: unknown) => {
  if (error instanceof OperatorError || error instanceof Problem) console.error(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
});
