import { refusedFields } from '../support/client.js';
import { HOUR, MINUTE } from '../support/copper.js';
import { addCrowd, bodiesOf, pathOf, useMessaging } from '../support/messaging.js';

const { copper, providers, open } = await useMessaging();

let site;
beforeEach(async () => (site = await open()));

const tag = ({ personId }, ...tags) => site.ok('patch', `/people/${personId}`, { tags });
const reachedBy = async (message) =>
  (await site.deliveries(await site.send(message))).map(({ deviceId }) => deviceId).sort();
const idsOf = (...devices) => devices.map(({ id }) => id).sort();

/** A reply that the push service holds back until the test lets it go. */
function held() {
  const gate = { isReached: false };
  gate.reply = () =>
    new Promise((resolve) => Object.assign(gate, { isReached: true, open: () => resolve(undefined) }));
  return gate;
}

describe('the audience', () => {
  test('is everyone who meets all its conditions, and the reach says so beforehand', async () => {
    await site.ok('post', '/topics', { key: 'offers', title: 'Offers' });
    await site.ok('post', '/topics', { key: 'security', title: 'Security', required: true });
    await site.ok('post', '/topics', { key: 'tips', title: 'Tips', subscribedByDefault: true });
    const ada = site.user('ada');
    const laptop = await site.browser({ visitor: ada });
    const phone = await site.browser({ visitor: ada });
    const other = await site.browser();
    const blocked = await site.browser();
    await site.ok('patch', `/people/${blocked.personId}`, { blocked: true, tags: ['vip'] });
    await tag(laptop, 'vip');
    await tag(other, 'beta');
    await other.visitor.send('/preferences', { topics: { offers: true, tips: false } });

    for (const [to, devices] of [
      [{ all: true }, [laptop, phone, other]],
      [{ personIds: [other.personId, other.personId] }, [other]],
      [{ externalIds: ['ada'] }, [laptop, phone]],
      [{ deviceIds: [phone.id] }, [phone]],
      [{ tags: ['vip', 'beta'] }, [laptop, phone, other]],
      [{ tags: ['nobody'] }, []],
      [{ topic: 'offers' }, [other]],
      [{ topic: 'tips' }, [laptop, phone]],
      [{ topic: 'security', tags: ['beta'] }, [other]],
      [{ topic: 'offers', externalIds: ['ada'] }, []],
    ]) {
      const reach = await site.ok('post', '/messages/reach', { to });
      expect([to, reach.devices, reach.people]).toEqual([
        to,
        devices.length,
        new Set(devices.map(({ personId }) => personId)).size,
      ]);
      expect([to, await reachedBy({ to })]).toEqual([to, idsOf(...devices)]);
    }
    await other.visitor.post('/preferences', { topics: { security: false } }).expect(400);
  });

  test.each([
    [{ to: {} }, 'to'],
    [{ to: { all: false } }, 'to'],
    [{ to: { personIds: [] } }, 'to.personIds'],
    [{ to: { all: true, tags: [] } }, 'to.tags'],
    [{ to: { topic: 'unknown' } }, 'to.topic'],
    [{ channels: ['sms'] }, 'channels'],
    [{ text: '' }, 'text'],
    [{ url: 'javascript:alert(1)' }, 'text'],
    [{ buttons: [[{ text: 'Both', url: 'https://a.example', data: 'x' }]] }, 'buttons'],
    [{ data: { 'google.x': '1' } }, 'data'],
    [{ template: 'unknown' }, 'template'],
  ])('%j is refused, and nothing is sent', async (fields, path) => {
    expect(
      await refusedFields(site.post('/messages', { to: { all: true }, text: 'Hello', ...fields })),
    ).toEqual([path]);
    expect(await site.list('/messages')).toEqual([]);
  });

  test('of a scheduled message follows a merge and a renamed tag', async () => {
    const visitor = await site.browser();
    const { id: personId } = await site.ok('post', '/people', { externalId: 'ada', tags: ['vip'] });
    const message = await site.start({
      to: { personIds: [visitor.personId], tags: ['vip'] },
      sendAt: new Date(copper.clock.now().getTime() + HOUR),
    });
    await site.ok('post', `/people/${visitor.personId}/merge`, { personId });
    expect(await site.ok('post', '/person-tags/rename', { tag: 'vip', to: 'gold' })).toEqual({
      tag: 'gold',
      people: 1,
    });
    await site.ok('patch', `/messages/${message.id}`, { text: 'Edited' });
    copper.clock.advance(HOUR);
    await site.finished(message);
    expect(bodiesOf(visitor)).toEqual(['Edited']);
    await site.patch(`/messages/${message.id}`, { text: 'Too late' }).expect(409);
    await site.ok('post', '/person-tags/remove', { tag: 'gold' });
    expect(await site.list('/person-tags')).toEqual([]);
  });
});

describe('the first channel that works', () => {
  test('gets the one message, and the next device takes over when it fails', async () => {
    const bot = await site.bot('telegram');
    const ada = site.user('ada');
    const older = await site.browser({ visitor: ada });
    const newer = await site.browser({ visitor: ada, replies: [undefined, 410] });
    await site.addDevice('telegram', '7', { personId: older.personId });
    await site.idle();

    await site.send({ strategy: 'first', text: 'One' });
    await site.send({ strategy: 'first', text: 'Two', channels: ['web-push', 'telegram'] });
    bot.replies.push(providers.telegram.refuse(403, 'Forbidden: bot was blocked by the user'));
    const third = await site.send({ strategy: 'first', text: 'Three' });
    expect([bot.messages.slice(1).map(({ text }) => text), bodiesOf(newer), bodiesOf(older)]).toEqual([
      ['One'],
      ['Two'],
      ['Three'],
    ]);
    expect(third.counts).toMatchObject({ total: 1, sent: 1, failed: 0 });
  });
});

describe('a broadcast', () => {
  test('that is added in several steps reaches each person once', async () => {
    const browser = await addCrowd(copper, providers, site, 520);
    const { counts } = await site.send({ strategy: 'first' });
    expect(counts).toMatchObject({ total: 520, sent: 520 });
    expect(new Set(browser.pushes.map(({ receiptUrl }) => receiptUrl)).size).toBe(520);
    expect(
      (
        await copper.database.query('SELECT DISTINCT person_id FROM message_deliveries WHERE site_id = $1', [
          site.id,
        ])
      ).length,
    ).toBe(520);
  });

  test("can be paused, resumed and cancelled, and lets a direct message and another team's pass", async () => {
    const crowd = await addCrowd(copper, providers, site, 400);
    const own = await site.browser();
    const neighbour = await open();
    await neighbour.browser();
    let release;
    const gate = new Promise((resolve) => (release = () => resolve(undefined)));
    crowd.replies.push(...Array(256).fill(() => gate));
    const message = await site.start({ to: { all: true } });
    await site.waitFor(() => crowd.requests.length === 256);
    expect((await neighbour.send()).counts.sent).toBe(1);
    await site.delete(`/messages/${message.id}`).expect(409);

    await site.ok('post', `/messages/${message.id}/pause`);
    const direct = await site.start({ to: { personIds: [own.personId] }, text: 'Direct' });
    release();
    await site.finished(direct);
    await site.idle();
    const paused = await site.read(`/messages/${message.id}`);
    expect(paused.status).toBe('paused');
    expect(paused.counts.pending).toBeGreaterThanOrEqual(801 - 256 - 128);

    const last = held();
    crowd.replies.push(last.reply, ...Array(50).fill({ status: 429, headers: { 'retry-after': '600' } }));
    await site.ok('post', `/messages/${message.id}/resume`);
    await site.waitFor(async () => (await site.read(`/messages/${message.id}`)).counts.pending === 51);
    await site.ok('post', `/messages/${message.id}/cancel`);
    last.open();
    await site.waitFor(async () => (await site.read(`/messages/${message.id}`)).counts.sent === 751);
    expect(await site.read(`/messages/${message.id}`)).toMatchObject({
      status: 'cancelled',
      counts: { total: 801, cancelled: 50, pending: 0 },
    });
    expect(crowd.pushes).toHaveLength(750);
  });

  test('that waits is not sent to whoever has since unsubscribed, left its topic, been erased or passed their browser on', async () => {
    await site.ok('post', '/topics', { key: 'tips', title: 'Tips', subscribedByDefault: true });
    const later = () => site.browser({ replies: [{ status: 503, headers: { 'retry-after': '600' } }] });
    const [stays, stops, leaves, erased, passed] = await Promise.all([1, 2, 3, 4, 5].map(later));
    const message = await site.start({ to: { topic: 'tips' } });
    await site.waitFor(async () => (await site.deliveries(message)).every(({ attempts }) => attempts === 1));
    await stops.visitor.delete(`/devices/${stops.id}`).expect(200);
    await leaves.visitor.send('/preferences', { topics: { tips: false } });
    await site.ok('delete', `/people/${erased.personId}`);
    await site.visitor().send('/push/subscriptions', { subscription: passed.subscription });
    copper.clock.advance(10 * MINUTE);

    expect((await site.finished(message)).counts).toMatchObject({ total: 5, sent: 1, cancelled: 4 });
    expect([stays, stops, leaves, erased, passed].map(({ pushes }) => pushes.length)).toEqual([
      1, 0, 0, 0, 0,
    ]);
    expect((await site.read('/messaging/stats')).subscribers).toBe((await site.list('/devices')).length);
  });

  test('waits while its channel is off, and ends when the channel is deleted', async () => {
    await site.browser({ replies: [{ status: 503, headers: { 'retry-after': '600' } }] });
    const message = await site.start();
    await site.postponed(message);
    await site.ok('put', '/channels/web-push', { enabled: false });
    await site.anyone.get('/push/key').expect(404);
    await site.post('/messages', { to: { all: true }, text: 'Hello' }).expect(409);
    copper.clock.advance(HOUR);
    await site.idle();
    await site.ok('delete', '/channels/web-push');
    expect((await site.finished(message)).counts).toMatchObject({ sent: 0, cancelled: 1 });
    expect((await site.read('/messaging/stats')).subscribers).toBe(0);
  });
});

describe('a template', () => {
  const ORDER = {
    key: 'order',
    title: 'Order {{ order }}',
    text: 'Hello {{ person.name | default: "there" }}{% if person.properties.plan %}, {{ person.properties.plan }}{% endif %}',
    url: 'https://lamps.example/orders/{{ order }}?u={{ person.externalId }}',
    translations: [{ language: 'de', title: 'Bestellung {{ order }}' }],
  };

  test('is filled in for each reader in their language, and values are never read as Liquid', async () => {
    await site.ok('post', '/message-templates', ORDER);
    const ada = await site.browser({
      visitor: site.user('a&b', { name: '{{ order }}', locale: 'de', properties: { plan: 'pro' } }),
    });
    const anonymous = await site.browser();
    const preview = await site.ok('post', '/messages/preview', {
      template: 'order',
      vars: { order: 'A/1' },
      personId: ada.personId,
    });
    await site.send({ template: 'order', text: undefined, vars: { order: 'A/1' } });

    expect(ada.pushes).toMatchObject([
      {
        title: 'Bestellung A/1',
        body: 'Hello {{ order }}, pro',
        url: 'https://lamps.example/orders/A%2F1?u=a%26b',
      },
    ]);
    expect(anonymous.pushes).toMatchObject([{ title: 'Order A/1', body: 'Hello there' }]);
    expect(preview.channels).toContainEqual({
      channel: 'web-push',
      text: 'Bestellung A/1\nHello {{ order }}, pro',
      segments: null,
    });
    await copper.api
      .get(pathOf(ada.pushes[0].receiptUrl).replace('/api/receipts', '/m') + '/0')
      .expect('location', ada.pushes[0].url);
  });

  test('is the only place, besides a message with vars, where {{ means anything', async () => {
    const browser = await site.browser();
    await site.send({ text: 'Write {{ person.email }} or {% if' });
    expect(bodiesOf(browser)).toEqual(['Write {{ person.email }} or {% if']);
  });

  test.each([
    ['{{ missing }}', 'undefined variable: missing'],
    ['{% if %}', 'invalid value'],
    ['{{ 1 | nothing }}', 'undefined filter'],
    ['{% include "package.json" %}', 'Failed to lookup'],
    ['{% for i in (1..100000000) %}x{% endfor %}', 'limit exceeded'],
    [
      '{% for a in (1..900) %}{% for b in (1..900) %}{% for c in (1..900) %}{% endfor %}{% endfor %}{% endfor %}',
      'limit exceeded',
    ],
  ])('with %s is refused', async (text, cause) => {
    expect(
      (await site.post('/messages', { to: { all: true }, text, vars: {} }).expect(400)).body.detail,
    ).toContain(cause);
  });

  test('that fails for one reader still reaches the others', async () => {
    await site.browser({ visitor: site.user('ada', { properties: { home: 'https://ada.example/' } }) });
    await site.browser({ visitor: site.user('bo', { properties: { home: 'javascript:alert(1)' } }) });
    const message = await site.send({ url: '{{ person.properties.home }}', vars: {} });
    expect(await site.deliveries(message)).toMatchObject([
      { status: 'failed', error: { code: 'template_error' } },
      { status: 'sent' },
    ]);
  });

  test('cannot be deleted while the welcome message uses it, which each new device gets once', async () => {
    const { id } = await site.ok('post', '/message-templates', {
      key: 'hello',
      text: 'Welcome to {{ site.name }}',
    });
    await site.ok('put', '/messaging', { senderName: 'Lamps', welcome: { template: 'hello' } });
    expect((await site.delete(`/message-templates/${id}`).expect(409)).body.code).toBe('in_use');
    const browser = await site.browser();
    await browser.visitor.send('/push/subscriptions', { subscription: browser.subscription });
    await site.idle();
    expect(bodiesOf(browser)).toEqual(['Welcome to Lamps']);
  });
});
