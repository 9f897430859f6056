import { devNull } from 'node:os';
import { destination } from 'pino';
import { readEnvironment } from '#dist/platform/config/environment.js';
import { startServer } from '#dist/server.js';
import { answerParent } from '../support/child.js';
import { BENCH_SETTINGS } from '../support/settings.js';

/** @type {import('#dist/server.js').Server | undefined} */
let server;

answerParent({
  async serve(storage) {
    server = await startServer(readEnvironment({ ...BENCH_SETTINGS, ...storage }), destination(devNull));
    return server.url;
  },
  close: () => server?.stop(),
});
