import { once } from 'node:events';
import { DAY, HOUR, MINUTE, useCopper } from '../support/copper.js';
import { startReceiver } from '../support/receiver.js';
import { answer, itemsNamed, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

describe('retries', () => {
  const copper = useCopper({ COPPER_DELIVERY_RETENTION_DAYS: '2' });
  afterEach(() => copper.database.query('DELETE FROM webhooks'));

  async function failingWith(respond) {
    const site = await copper.site();
    const receiver = await startReceiver(respond);
    const { team } = site;
    const { id } = await team.ok('post', '/webhooks', { url: receiver.url });
    await site.addItem();
    const latest = async () => (await team.read('/webhook-deliveries?limit=1')).data[0];
    const afterAttempt = (count) =>
      until(async () => {
        copper.poll();
        const delivery = await latest();
        return delivery.attempts.length >= count && delivery;
      });
    return { site, team, receiver, afterAttempt, at: `/webhooks/${id}` };
  }
  const waitOf = ({ nextAttemptAt, attempts }) =>
    Date.parse(nextAttemptAt) - Date.parse(attempts.at(-1).startedAt);

  test.each(['/api/webhooks/1/key?thread_id=2', '/api/v6/webhooks/1/key?thread_id=2'])(
    'to Discord at %s ask for v10, and wait as long as the body says',
    async (path) => {
      const site = await copper.site();
      const receiver = await startReceiver(answer(429, { 'retry-after': '64570' }, '{"retry_after":64.57}'));
      await site.team.ok('post', '/webhooks', { url: receiver.origin + path, format: 'discord' });
      await site.addItem();
      const delivery = await until(async () =>
        (await site.team.list('/webhook-deliveries')).find(({ attempts }) => attempts.length > 0),
      );
      expect(receiver.messages[0].path).toBe('/api/v10/webhooks/1/key?thread_id=2');
      expect(waitOf(delivery) - delivery.attempts[0].durationMs).toBeGreaterThanOrEqual(64_570);
      expect(waitOf(delivery)).toBeLessThan(3 * MINUTE);
    },
  );

  test('follow the schedule under one id, end in failure, and can be replayed', async () => {
    const { team, receiver, afterAttempt } = await failingWith(answer(500));
    for (const [index, expected] of [
      5000,
      5 * MINUTE,
      30 * MINUTE,
      2 * HOUR,
      5 * HOUR,
      10 * HOUR,
      10 * HOUR,
    ].entries()) {
      const wait = waitOf(await afterAttempt(index + 1));
      expect(wait).toBeGreaterThanOrEqual(0.9 * expected);
      expect(wait).toBeLessThan(1.1 * expected + 10_000);
      copper.clock.advance(wait);
    }
    const { id, ...given } = await afterAttempt(8);
    expect(given).toMatchObject({ status: 'failed', nextAttemptAt: null });

    receiver.respond = answer(200);
    await team.ok('post', `/webhook-deliveries/${id}/replay`);
    expect((await afterAttempt(9)).status).toBe('succeeded');
    expect(receiver.messages.map(({ headers }) => headers['webhook-id'])).toEqual(Array(9).fill(id));

    copper.clock.advance(DAY);
    await copper.runCleanup();
    expect(await team.list('/webhook-deliveries')).toEqual([]);
  });

  test("obey Retry-After for the endpoint's other messages too, until an admin replays", async () => {
    const { site, team, receiver, afterAttempt, at } = await failingWith(
      answer(429, { 'retry-after': '7200' }),
    );
    expect(waitOf(await afterAttempt(1))).toBeGreaterThanOrEqual(2 * HOUR);
    await site.addItem();
    await (await failingWith(answer(204))).afterAttempt(1);
    expect(receiver.messages).toHaveLength(1);

    receiver.respond = answer(204);
    expect(await team.ok('post', `${at}/replay`)).toEqual({ replayed: 2 });
    await receiver.received(3);
  });

  test('a 410 disables the webhook and tells the admins; switching it on lets them replay', async () => {
    const { site, team, receiver, afterAttempt, at } = await failingWith(answer(410));
    expect((await afterAttempt(1)).status).toBe('failed');
    expect(await team.read(at)).toMatchObject({
      enabled: false,
      disabledReason: expect.stringContaining('410'),
    });
    expect((await copper.mailTo(team.login.email)).subject).toContain('is disabled');
    await site.addItem();
    await team.post(`${at}/replay`).expect(409);

    receiver.respond = answer(204);
    expect(await team.ok('patch', at, { enabled: true })).toMatchObject({ disabledReason: null });
    expect(await team.ok('post', `${at}/replay`)).toEqual({ replayed: 1 });
  });

  test('no edit ends its failure, but a message that is received does', async () => {
    const { team, receiver, afterAttempt, at } = await failingWith(answer(500));
    await afterAttempt(1);
    const failing = await team.read(at);
    expect(await team.ok('patch', at, { url: failing.url, format: 'standard', events: [] })).toEqual(failing);

    for (const edit of [{ enabled: false }, { enabled: true }, { url: `${receiver.url}/other` }])
      expect((await team.ok('patch', at, edit)).failingSince).toEqual(expect.any(String));
    await team.ok('post', `${at}/test`);
    expect((await team.read('/attention')).failingWebhooks).toBe(1);

    receiver.respond = answer(204);
    await team.ok('post', `${at}/test`);
    expect((await team.read(at)).failingSince).toBeNull();
    expect((await team.read('/attention')).failingWebhooks).toBe(0);
  });

  test('a delivery that waits for one has failed, and one that was never tried has not', async () => {
    const { site, team, afterAttempt, at } = await failingWith(answer(500));
    const { id } = await afterAttempt(1);
    await team.ok('patch', at, { enabled: false });
    await site.addItem();
    expect(await team.list('/webhook-deliveries?hasFailed=true')).toMatchObject([
      { id, status: 'pending', hasFailed: true },
    ]);
    expect(await team.list('/webhook-deliveries?hasFailed=false')).toMatchObject([
      { status: 'pending', hasFailed: false, attempts: [] },
    ]);
  });

  test('five days of failure disable it, and four do not', async () => {
    const { team, afterAttempt, at } = await failingWith(answer(500));
    for (const [attempts, days] of [
      [1, 2],
      [2, 2],
      [3, 1.1],
    ]) {
      await afterAttempt(attempts);
      expect((await team.read(at)).enabled).toBe(true);
      copper.clock.advance(days * DAY);
    }
    await afterAttempt(4);
    expect((await team.read(at)).disabledReason).toContain('five days');
  });

  test('a receiver that hangs on a backlog delays neither syncs nor other receivers', async () => {
    const slugs = Array.from({ length: 100 }, (_, index) => `item-${index}`);
    const site = await copper.site(withItems(...itemsNamed(...slugs)));
    const hanging = await startReceiver(() => {});
    const quick = await startReceiver();
    for (const { url } of [hanging, quick]) await site.team.ok('post', '/webhooks', { url });
    await site.ok('patch', '/integration', { enabled: true });

    await hanging.received(1);
    await quick.received(101);
    await site.nextScheduledRun(withItems());
    expect(hanging.messages.length).toBeLessThanOrEqual(2);
  });
});

describe('a receiver that is down during a sync', () => {
  const copper = useCopper();

  test('gets each event once when it returns', async () => {
    const site = await copper.site(withItems(...itemsNamed('a', 'b', 'c')));
    const receiver = await startReceiver();
    await site.team.ok('post', '/webhooks', { url: receiver.url });
    const { port } = receiver.server.address();
    await once(receiver.server.close(), 'close');
    const deliveries = () => site.team.list('/webhook-deliveries');
    await site.sync();
    await until(async () =>
      (await deliveries()).every(({ attempts }) => attempts[0]?.error.includes('refused')),
    );

    await once(receiver.server.listen(port, '127.0.0.1'), 'listening');
    copper.clock.advance(MINUTE);
    await until(async () => (await deliveries()).every(({ status }) => status === 'succeeded'));
    const ids = receiver.messages.map(({ headers }) => headers['webhook-id']);
    expect([ids.length, new Set(ids)]).toEqual([4, new Set((await deliveries()).map(({ id }) => id))]);
  });
});

describe('a job whose lease has expired', () => {
  // A team gets one of these two slots, so no other job takes the webhook over while the first one runs.
  const copper = useCopper({ COPPER_WEBHOOK_CONCURRENCY: '2' });

  test('starts no further delivery, which the next job would send too', async () => {
    const site = await copper.site();
    const leaseIds = [];
    const receiver = await startReceiver(async (request, response) => {
      const [{ claim_id }] = await copper.database.query('SELECT claim_id FROM webhooks');
      if (leaseIds.push(claim_id) === 1) {
        await site.addItem({ title: 'Wish lists' });
        await copper.database.query("UPDATE webhooks SET claim_expires_at = '2000-01-01'");
      }
      answer(204)(request, response);
    });
    await site.team.ok('post', '/webhooks', { url: receiver.url });
    await site.addItem();

    await until(() => leaseIds.length === 2);
    expect(leaseIds[1]).not.toBe(leaseIds[0]);
  });
});
