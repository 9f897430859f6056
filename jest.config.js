import { availableParallelism } from 'node:os';

export default {
  roots: ['src', 'test'],
  testMatch: ['**/*.spec.ts'],
  testPathIgnorePatterns: ['/test/browser/', '/test/package/', '/test/faults/'],
  testEnvironment: './test/support/environment.js',
  globalSetup: './test/support/start-postgres.js',
  globalTeardown: './test/support/stop-postgres.js',
  testTimeout: 60_000,
  testSequencer: './test/support/sequencer.js',
  // Many tests wait for a timeout or for another process, which leaves a core free.
  maxWorkers: availableParallelism() + 1,
  // A worker that has loaded Copper many times needs more than the default half second to free its memory and exit.
  workerGracefulExitTimeout: 5_000,
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: {
    '\\.ts$': [
      '@swc/jest',
      { jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true } } },
    ],
  },
};
