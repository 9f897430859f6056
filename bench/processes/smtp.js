// A mail server on loopback that accepts everything.
import { EventEmitter, once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { answerParent } from '../support/child.js';

const arrivals = new EventEmitter();
const server = new SMTPServer({
  disabledCommands: ['AUTH', 'STARTTLS'],
  disableReverseLookup: true,
  onData(stream, { envelope }, done) {
    stream.resume().on('end', () => {
      for (const { address } of envelope.rcptTo) arrivals.emit(address);
      done();
    });
  },
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = /** @type {import('node:net').AddressInfo} */ (server.server.address());

answerParent({ url: () => `smtp://127.0.0.1:${port}`, waitForMailTo: (address) => once(arrivals, address) });
