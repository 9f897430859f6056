import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';

function toError(refusal) {
  if (!refusal) return null;
  return Object.assign(new Error(String(refusal).slice(4) || 'Refused'), { responseCode: parseInt(refusal) });
}

/**
 * A real SMTP server on loopback that asks for a password. `refuse` and `refuseData` may give a code or a whole reply,
 * with which a recipient or a message is refused, as may `refuseSender` and `refuseConnection`. `acknowledge` runs once a mail is
 * in the inbox. It may delay the answer, or give false to close the connection without one.
 */
export async function startSmtp() {
  const smtp = {
    inbox: [],
    recipients: [],
    refuse: () => null,
    refuseData: () => null,
    refuseSender: () => null,
    refuseConnection: () => null,
    acknowledge: () => true,
    isSilent: false,
  };
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _, done) =>
      done(password === 'smtp/secret' ? null : new Error('Wrong'), { user: username }),
    onConnect: (_, done) => done(toError(smtp.refuseConnection())),
    onMailFrom: (_, __, done) => done(toError(smtp.refuseSender())),
    async onRcptTo({ address }, _, done) {
      smtp.recipients.push(address);
      if (smtp.isSilent) return;
      const refusal = await smtp.refuse(address);
      done(toError(refusal));
    },
    async onData(stream, { id, envelope, hostNameAppearsAs: greeting }, done) {
      const mail = await PostalMime.parse(await buffer(stream));
      const refusal = smtp.refuseData();
      if (refusal) return done(toError(refusal));
      smtp.inbox.push(
        ...envelope.rcptTo.map(({ address }) => ({ ...mail, to: address, connectionId: id, greeting })),
      );
      if ((await smtp.acknowledge(envelope.rcptTo[0].address)) !== false) return done();
      [...server.connections].find((each) => each.id === id)._socket.destroy();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `smtp://copper:smtp%2Fsecret@127.0.0.1:${server.server.address().port}`;
  return Object.assign(smtp, { url, stop: () => new Promise((resolve) => server.close(resolve)) });
}
