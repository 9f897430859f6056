import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback that asks for a password. `refuse` may give a code to refuse a recipient with. */
export async function startSmtp() {
  const smtp = { inbox: [], recipients: [], refuse: () => null, isSilent: false };
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _, done) =>
      done(password === 'smtp/secret' ? null : new Error('Wrong'), { user: username }),
    async onRcptTo({ address }, _, done) {
      smtp.recipients.push(address);
      if (smtp.isSilent) return;
      const responseCode = await smtp.refuse(address);
      done(responseCode ? Object.assign(new Error('Refused'), { responseCode }) : null);
    },
    async onData(stream, { envelope }, done) {
      const mail = await PostalMime.parse(await buffer(stream));
      smtp.inbox.push(...envelope.rcptTo.map(({ address }) => ({ ...mail, to: address })));
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `smtp://copper:smtp%2Fsecret@127.0.0.1:${server.server.address().port}`;
  return Object.assign(smtp, { url, stop: () => new Promise((resolve) => server.close(resolve)) });
}
