import { MINUTE, newAddress } from '../support/copper.js';
import { useMessaging } from '../support/messaging.js';
import { json } from '../support/providers/stand-in.js';

const { copper, providers, smtp, open } = await useMessaging();
const EXCHANGE = '550 5.4.1 Recipient address rejected: Access denied';

let site;
beforeEach(async () => (site = await open()));

const countsOf = async ({ id }) => (await site.read(`/messages/${id}`)).counts;
const troubled = (kind) =>
  site.waitFor(async () => {
    const channel = await site.read(`/channels/${kind}`);
    return channel.error && channel;
  });

describe('mail', () => {
  beforeEach(async () => {
    Object.assign(smtp, {
      refuse: () => null,
      refuseData: () => null,
      refuseSender: () => null,
      refuseConnection: () => null,
    });
    // An earlier test may have made the server ask for less mail.
    copper.clock.advance(30 * MINUTE);
    await site.ok('put', '/channels/mail', {});
  });
  const copiesFor = (address) => smtp.inbox.filter(({ to }) => to === address).length;

  test.each([
    [EXCHANGE, [0, 1, 2]],
    [EXCHANGE, [0, 1, 2, 3, 4, 5, 6, 7, 24, 25, 26, 27, 28, 29]],
    ['550 5.7.1 Relaying denied', [0, 15, 29]],
    ['550 5.7.1 Sender address rejected: not allowed for this recipient', [0, 29]],
  ])('"%s" for the recipients %j fails only those', async (reply, positions) => {
    const addresses = await site.addMailboxes(30);
    const bad = positions.map((index) => addresses[index]);
    smtp.refuse = (address) => bad.includes(address) && reply;
    const message = await site.send();

    expect(message.counts).toMatchObject({ sent: 30 - bad.length, failed: bad.length });
    expect(addresses.map(copiesFor)).toEqual(addresses.map((address) => Number(!bad.includes(address))));
    expect(smtp.recipients.filter((address) => bad.includes(address))).toHaveLength(bad.length);
    expect(await site.read('/channels/mail')).toMatchObject({
      status: 'active',
      error: null,
      waitsUntil: null,
    });
    const [failed] = await site.list(`/messages/${message.id}/deliveries?status=failed`);
    expect(failed.error).toEqual({ code: 'rejected', message: expect.stringContaining(reply) });
    expect(await site.list('/devices')).toHaveLength(30);
  });

  test.each([
    '550 5.7.1 Recipient requires authentication; only members may post',
    '550 Mailbox suspended',
    '554 5.7.1 Relay access denied',
  ])('"%s" for the only recipient fails that mail alone', async (reply) => {
    await site.addMailboxes(1);
    smtp.refuse = () => reply;
    expect((await site.send()).counts.failed).toBe(1);
    expect((await site.read('/channels/mail')).error).toBeNull();
  });

  test('a long cluster of bad addresses does not hold up those behind it', async () => {
    const bad = (await site.addMailboxes(120)).slice(0, 50);
    smtp.refuse = (address) => bad.includes(address) && EXCHANGE;
    expect((await site.send()).counts).toMatchObject({ sent: 70, failed: 50 });
    expect((await site.read('/channels/mail')).waitsUntil).toBeNull();
  });

  test.each([
    ['454 4.7.1 <a@example.com>: Relay access denied', 0],
    // The first may only close connections that were idle, and the second may come before other mail is accepted.
    ['421 4.7.0 Try again later', 3],
  ])('"%s" for one recipient makes the others wait at most %i times', async (reply, allowed) => {
    const [bad] = await site.addMailboxes(8);
    smtp.refuse = (address) => address === bad && reply;
    const message = await site.start();
    const waits = [];
    for (let round = 0; round < 5; round += 1) {
      await site.idle();
      waits.push((await site.read('/channels/mail')).waitsUntil);
      copper.clock.advance(20 * MINUTE);
      await copper.codeFor(newAddress());
    }
    expect(waits.slice(allowed).filter(Boolean)).toEqual([]);
    expect(await countsOf(message)).toMatchObject({ sent: 7, pending: 1 });
    await site.ok('delete', '/channels/mail');
  });

  test('one recipient who is refused again and again never stops the channel', async () => {
    await site.addMailboxes(1);
    smtp.refuse = () => EXCHANGE;
    for (let count = 0; count < 7; count += 1) expect((await site.send()).counts.failed).toBe(1);
  });

  test.each([
    ['refuse', EXCHANGE, 6],
    ['refuse', '550 Unrouteable address', 40],
    ['refuse', '554 5.7.1 Relay access denied', 5],
    ['refuse', '454 4.7.1 Relay access denied', 5],
    ['refuseData', '554 Message rejected: Email address is not verified', 2],
    ['refuseSender', '553 5.7.1 Not owned by user', 2],
    ['refuseSender', '454 4.7.0 Throttling failure', 10],
    ['refuse', '421 4.7.0 Try again later', 10],
  ])('%s with "%s" for all %i shows on the channel, and loses nothing', async (step, reply, count) => {
    const addresses = await site.addMailboxes(count);
    smtp[step] = () => reply;
    const message = await site.start();
    expect((await troubled('mail')).error).toContain(reply);
    for (let round = 0; round < 3; round += 1) {
      await site.idle();
      copper.clock.advance(5 * MINUTE);
    }
    await site.idle();
    expect(await countsOf(message)).toMatchObject({ pending: count, failed: 0 });

    smtp[step] = () => null;
    copper.clock.advance(30 * MINUTE);
    expect((await site.finished(message)).counts.sent).toBe(count);
    expect(addresses.map(copiesFor)).toEqual(addresses.map(() => 1));
    expect((await site.read('/channels/mail')).error).toBeNull();
  });

  test('recipients who were taken for a fault of the server fail once other mail gets through', async () => {
    const bad = await site.addMailboxes(5);
    smtp.refuse = (address) => bad.includes(address) && EXCHANGE;
    const first = await site.start();
    await troubled('mail');
    await site.addMailboxes(1);
    const second = await site.start();
    copper.clock.advance(MINUTE);
    expect((await site.finished(second)).counts).toMatchObject({ sent: 1, failed: 5 });
    copper.clock.advance(10 * MINUTE);
    expect((await site.finished(first)).counts.failed).toBe(5);
  });

  test('after a 421 no site tries again for a while, but a sign-in code does', async () => {
    const other = await open();
    await other.ok('put', '/channels/mail', {});
    const addresses = [...(await site.addMailboxes(20)), ...(await other.addMailboxes(3))];
    smtp.refuse = (address) => addresses.includes(address) && '421 4.7.0 Try again later';
    await site.start();
    await troubled('mail');
    await other.start();
    await Promise.all([site.idle(), other.idle()]);
    expect(smtp.recipients.filter((address) => addresses.slice(4).includes(address))).toEqual([]);
    expect(await copper.codeFor(newAddress())).toMatch(/^\d{6}$/);
    await site.ok('delete', '/channels/mail');
    await other.ok('delete', '/channels/mail');
  });

  test('a broadcast uses a few connections, which greet with the public host', async () => {
    const addresses = await site.addMailboxes(30);
    await site.send();
    const mails = smtp.inbox.filter(({ to }) => addresses.includes(to));
    expect(new Set(mails.map(({ connectionId }) => connectionId)).size).toBeLessThanOrEqual(8);
    expect(new Set(mails.map(({ greeting }) => greeting))).toEqual(new Set(['copper.example.com']));
    expect(new Set(mails.map(({ messageId }) => messageId)).size).toBe(30);
  });
});

describe('SMS', () => {
  let account;
  beforeEach(async () => {
    account = providers.twilio.account();
    await site.ok('put', '/channels/sms', account.settings);
  });
  const addNumbers = async (prefix, count) => {
    const devices = [];
    for (let index = 0; index < count; index += 1)
      devices.push(await site.addDevice('sms', `${prefix}${10 + index}`));
    return devices;
  };
  const refuseForeign = (code) => {
    account.refuse = (to) =>
      to.startsWith('+44') ? json(400, { code, message: `Cannot send to ${to}` }) : null;
  };

  test.each([21_606, 21_659, 21_408])(
    "Twilio's %i for a foreign number fails that text alone",
    async (code) => {
      const [foreign] = await addNumbers('+4477009001', 1);
      await addNumbers('+155555501', 2);
      refuseForeign(code);
      expect((await site.send()).counts).toMatchObject({ sent: 2, failed: 1 });
      expect((await site.send({ to: { deviceIds: [foreign.id] } })).counts.failed).toBe(1);
      expect(await site.read('/channels/sms')).toMatchObject({ status: 'active', error: null });
    },
  );

  test('a sender that reaches nobody pauses the channel, and its texts go out once it is mended', async () => {
    await addNumbers('+4477009001', 6);
    refuseForeign(21_606);
    const message = await site.start();
    expect(await troubled('sms')).toMatchObject({
      status: 'paused',
      error: 'Every recipient is being refused. Twilio answered 400: 21606, Cannot send to <address>',
    });
    account.refuse = () => null;
    await site.ok('put', '/channels/sms', { from: '+15555550199' });
    expect((await site.finished(message)).counts).toMatchObject({ sent: 6, failed: 0 });
  });

  test('the same recipients do not pause it again after it is resumed', async () => {
    await addNumbers('+4477009001', 6);
    refuseForeign(21_659);
    const message = await site.start();
    await troubled('sms');
    await site.ok('put', '/channels/sms', {});
    expect((await site.finished(message)).counts.failed).toBe(6);
    expect((await site.read('/channels/sms')).status).toBe('active');
  });

  test('several people refused one after another pause it too', async () => {
    const devices = await addNumbers('+4477009001', 5);
    refuseForeign(21_606);
    for (const { id } of devices.slice(1)) await site.send({ to: { deviceIds: [id] } });
    await site.start({ to: { deviceIds: [devices[0].id] } });
    expect((await troubled('sms')).status).toBe('paused');
  });
});
