import { newAddress, useCopper } from '../support/copper.js';
import { openPortal } from '../support/portal.js';

const copper = useCopper({
  COPPER_RATE_LIMITS: 'on',
  COPPER_TRUSTED_PROXIES: '127.0.0.1',
  COPPER_PORTAL_READS_PER_MINUTE: '110',
});

async function countAllowed(times, send) {
  const replies = await Promise.all(Array.from({ length: times }, (_, index) => send(index)));
  for (const { body, headers } of replies.filter(({ status }) => status >= 400))
    expect([body, Number(headers['retry-after']) > 0]).toEqual([
      { data: null, error: 'Rate limit exceeded' },
      true,
    ]);
  return replies.filter(({ status }) => status < 400).length;
}
const from = (ip, sent) => sent.set('x-forwarded-for', ip);

test("a visitor's feedback is limited across replicas, and leaves others at the same address their share", async () => {
  const portal = await openPortal(copper);
  const replica = await copper.replica({ COPPER_ROLE: 'api' });
  const noisy = portal.visitor();
  const body = { title: 'Hi' };
  const allowed = await countAllowed(40, (index) =>
    (index % 2 ? noisy : noisy.on(replica)).post('/feedback', body),
  ).finally(() => replica.stop());
  expect(allowed).toBe(10);

  expect(await countAllowed(25, () => portal.visitor().post('/feedback', body))).toBe(20);
  await from('198.51.100.7', portal.visitor().post('/feedback', body)).expect(201);
  await (await openPortal(copper)).visitor(noisy.id).post('/feedback', body).expect(201);
});

test('reads are limited by visitor and by address', async () => {
  const portal = await openPortal(copper);
  const noisy = portal.visitor();
  expect(await countAllowed(105, () => noisy.get('/changelog'))).toBe(100);
  expect(await countAllowed(15, () => portal.anyone.get('/roadmap'))).toBe(10);
  await from('198.51.100.7', portal.anyone.get('/roadmap')).expect(200);
});

test('an address gets five confirmation mails a day, and the reply does not change after that', async () => {
  const portal = await openPortal(copper);
  const email = newAddress();
  expect(await countAllowed(7, () => portal.anyone.post('/subscribe', { email }))).toBe(7);
  for (let read = 0; read < 5; read++) await copper.mailTo(email);
  const last = newAddress();
  await portal.anyone.send('/subscribe', { email: last });
  await copper.mailTo(last);
  expect(copper.logs.filter(({ mail }) => mail?.to === email)).toHaveLength(5);
});
