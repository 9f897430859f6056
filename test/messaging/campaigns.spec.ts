import { refusedFields } from '../support/client.js';
import { DAY, HOUR, MINUTE } from '../support/copper.js';
import { bodiesOf, useMessaging } from '../support/messaging.js';

const { copper, open } = await useMessaging();

let site;
beforeEach(async () => {
  // Every test starts at noon in UTC.
  copper.clock.advance(DAY + 12 * HOUR - (copper.clock.now().getTime() % DAY));
  site = await open();
});

const fromNow = (ms) => new Date(copper.clock.now().getTime() + ms);
async function pass(ms) {
  copper.clock.advance(ms);
  await site.idle();
}
const STEPS = [{ text: 'One' }, { text: 'Two', delayDays: 1 }, { text: 'Three', delayMinutes: 60 }];
const addSequence = (fields = {}) =>
  site.ok('post', '/sequences', { name: 'First week', trigger: 'subscribed', steps: STEPS, ...fields });

test("quiet hours follow each device's own clock, unless a message ignores them", async () => {
  await site.ok('put', '/messaging', {
    timeZone: 'Asia/Tokyo',
    quietHours: { from: '20:00', until: '08:00' },
  });
  const awake = await site.browser({ time_zone: 'Africa/Lagos' });
  const asleep = await site.browser();
  await site.start({ text: 'News' });
  await site.send({ text: 'Alarm', ignoreQuietHours: true });
  await pass(0);
  expect([bodiesOf(awake).sort(), bodiesOf(asleep)]).toEqual([['Alarm', 'News'], ['Alarm']]);
  await pass(10 * HOUR + 58 * MINUTE);
  expect(bodiesOf(asleep)).toEqual(['Alarm']);
  await pass(2 * MINUTE);
  expect(bodiesOf(asleep)).toEqual(['Alarm', 'News']);
});

test('scheduled messages go out on time, and after downtime one after another', async () => {
  const browser = await site.browser();
  for (const hours of [1, 2, 3]) await site.start({ text: `At ${hours}`, sendAt: fromNow(hours * HOUR) });
  await site.ok('post', `/messages/${(await site.start({ sendAt: fromNow(HOUR) })).id}/cancel`);
  await pass(59 * MINUTE);
  expect(browser.pushes).toHaveLength(0);
  await pass(MINUTE);
  expect(bodiesOf(browser)).toEqual(['At 1']);
  await pass(5 * HOUR);
  expect(browser.pushes).toHaveLength(2);
  await pass(15 * MINUTE);
  expect(bodiesOf(browser).sort()).toEqual(['At 1', 'At 2', 'At 3']);
});

test('a scheduled message waits while its channel is off', async () => {
  const browser = await site.browser();
  await site.start({ sendAt: fromNow(HOUR) });
  await site.ok('put', '/channels/web-push', { enabled: false });
  await pass(HOUR);
  await site.ok('put', '/channels/web-push', { enabled: true });
  await pass(10 * MINUTE);
  expect(browser.pushes).toHaveLength(1);
});

test('a time that is well past is refused, and nothing is sent', async () => {
  const browser = await site.browser();
  const body = { to: { all: true }, text: 'Too late', sendAt: fromNow(-HOUR) };
  const { id } = await site.start({ sendAt: fromNow(HOUR) });
  expect(await refusedFields(site.post('/messages', body))).toEqual(['sendAt']);
  expect(await refusedFields(site.patch(`/messages/${id}`, body))).toEqual(['sendAt']);
  await site.send({ text: 'From a slow clock', sendAt: fromNow(-MINUTE) });
  expect(bodiesOf(browser)).toEqual(['From a slow clock']);
});

test('what waits for a channel that is off can be edited, and stays on that channel', async () => {
  const browser = await site.browser();
  await site.bot('telegram');
  const channels = ['telegram'];
  const { id, sendAt } = await site.start({ channels, sendAt: fromNow(HOUR) });
  const message = { to: { all: true }, text: 'Tip', channels };
  const schedule = await site.ok('post', '/message-schedules', {
    name: 'Tips',
    unit: 'day',
    startsAt: '2027-01-04T09:00',
    message,
  });
  const sequence = await addSequence({ channels });
  await site.ok('put', '/channels/telegram', { enabled: false });
  await pass(2 * HOUR);

  expect(await site.ok('patch', `/messages/${id}`, { text: 'New', channels, sendAt })).toMatchObject({
    channels,
    sendAt,
  });
  await site.ok('patch', `/message-schedules/${schedule.id}`, { message: { ...message, text: 'New' } });
  await site.ok('patch', `/sequences/${sequence.id}`, { channels });
  expect(await refusedFields(site.post('/messages', message))).toEqual(['channels']);
  await pass(DAY);
  expect(browser.pushes).toEqual([]);
});

test('a recurring message makes up for missed runs with one, uses its template as it is now, and ends', async () => {
  const browser = await site.browser();
  const template = await site.ok('post', '/message-templates', { key: 'tip', text: 'Old tip' });
  const startsAt = `${fromNow(0).toISOString().slice(0, 10)}T22:00`;
  const body = {
    name: 'Tips',
    unit: 'day',
    startsAt,
    timeZone: 'Asia/Tokyo',
    endsAt: fromNow(5 * DAY + 2 * HOUR),
    message: { to: { all: true }, template: 'tip' },
  };
  const { id } = await site.ok('post', '/message-schedules', body);
  await site.delete(`/message-templates/${template.id}`).expect(409);
  await pass(HOUR);
  await site.ok('patch', `/message-templates/${template.id}`, { text: 'New tip' });
  await pass(4 * DAY + 3 * HOUR);
  expect(bodiesOf(browser)).toEqual(['Old tip', 'New tip']);
  expect((await site.read(`/message-schedules/${id}`)).nextRunAt).toMatch(/T13:00:00/);
  await pass(21 * HOUR);
  expect([browser.pushes.length, (await site.read(`/message-schedules/${id}`)).nextRunAt]).toEqual([3, null]);
});

describe('a sequence', () => {
  test('sends each step once, to one device, and keeps its gaps after downtime', async () => {
    const { id } = await addSequence();
    const browser = await site.browser();
    await pass(0);
    expect(bodiesOf(browser)).toEqual(['One']);
    const newer = await site.browser({ visitor: browser.visitor });
    await pass(3 * DAY);
    await pass(59 * MINUTE);
    expect(bodiesOf(newer)).toEqual(['Two']);
    await pass(MINUTE);
    expect([bodiesOf(browser), bodiesOf(newer)]).toEqual([['One'], ['Two', 'Three']]);
    expect(await site.read(`/sequences/${id}`)).toMatchObject({ active: 0, finished: 1, stopped: 0 });
    expect(
      (await site.list('/messages?source=sequence')).map(({ name, counts }) => [name, counts.sent]),
    ).toEqual([3, 2, 1].map((step) => [`First week, step ${step}`, 1]));
  });

  test('keeps its gaps through quiet hours, and behind a step that is slow to go out', async () => {
    await site.ok('put', '/messaging', { quietHours: { from: '11:00', until: '15:00' } });
    await addSequence({ steps: [{ text: 'One' }, { text: 'Two', delayMinutes: 60 }] });
    const browser = await site.browser({ replies: [{ status: 429, headers: { 'retry-after': '7200' } }] });
    await pass(0);
    for (const [minutes, bodies] of [
      [180, []],
      [90, []],
      [31, ['One']],
      [45, ['One']],
      [16, ['One', 'Two']],
    ]) {
      await pass(minutes * MINUTE);
      expect([minutes, bodiesOf(browser)]).toEqual([minutes, bodies]);
    }
  });

  test('stops for good when someone unsubscribes', async () => {
    const { id } = await addSequence();
    const browser = await site.browser();
    await pass(0);
    await browser.visitor.delete(`/devices/${browser.id}`).expect(200);
    await browser.visitor.send('/push/subscriptions', { subscription: browser.subscription });
    await pass(2 * DAY);
    expect(bodiesOf(browser)).toEqual(['One']);
    expect((await site.read(`/sequences/${id}`)).stopped).toBe(1);
  });

  test('starts with a tag from an edit or an import, and stops without it', async () => {
    await addSequence({ trigger: 'tag', triggerValue: 'trial' });
    const edited = await site.browser();
    const imported = await site.browser({ visitor: site.user('ada') });
    const other = await site.browser();
    await site.ok('patch', `/people/${edited.personId}`, { tags: ['trial'] });
    await site
      .post('/people-imports')
      .attach('files', Buffer.from('externalId,tags\nada,trial'), 'people.csv')
      .expect(200);
    await pass(0);
    await site.ok('patch', `/people/${edited.personId}`, { tags: [] });
    await pass(DAY);
    expect([edited, imported, other].map(bodiesOf)).toEqual([['One'], ['One', 'Two'], []]);
  });

  test('starts with a topic and stops with it, and waits while it is off', async () => {
    const topic = await site.ok('post', '/topics', { key: 'course', title: 'Course' });
    const { id } = await addSequence({ trigger: 'topic', triggerValue: 'course' });
    const [stays, leaves] = await Promise.all([site.browser(), site.browser()]);
    for (const { visitor } of [stays, leaves])
      await visitor.send('/preferences', { topics: { course: true } });
    await pass(0);
    await site.delete(`/topics/${topic.id}`).expect(409);
    await site.ok('patch', `/people/${leaves.personId}/topics`, { topics: { course: false } });
    await site.ok('patch', `/sequences/${id}`, { enabled: false });
    await pass(2 * DAY);
    expect(bodiesOf(stays)).toEqual(['One']);
    await site.ok('patch', `/sequences/${id}`, { enabled: true });
    await pass(0);
    expect([stays, leaves].map(bodiesOf)).toEqual([['One', 'Two'], ['One']]);
  });
});

describe.each([
  ['with their ids', (step) => step],
  ['without ids', ({ id, ...step }) => step],
])('when the steps of a sequence are saved %s, someone who has had two of four', (_, asSent) => {
  const NEW = { text: 'New', delayDays: 1 };

  test.each([
    ['the first is removed', ([, b, c, d]) => [b, c, d], ['C', '', '', 'D', '']],
    ['the next is removed', ([a, b, , d]) => [a, b, d], ['', '', 'D', '', '']],
    ['all that are left are removed', ([a, b]) => [a, b], ['', '', '', '', '']],
    ['one is put before them', (steps) => [NEW, ...steps], ['C', '', '', 'D', '']],
    ['one is put next', ([a, b, c, d]) => [a, b, NEW, c, d], ['New', 'C', '', '', 'D']],
    ['the first goes and one is added last', ([, b, c, d]) => [b, c, d, NEW], ['C', '', '', 'D', 'New']],
    [
      'two are reworded',
      ([a, b, c, d]) => [a, { ...b, text: 'B2' }, { ...c, text: 'C2' }, d],
      ['C2', '', '', 'D', ''],
    ],
    ['they are reversed', (steps) => steps.toReversed(), ['', '', 'D', 'C', '']],
  ])('skips and repeats nothing if %s', async (_, edit, byDay) => {
    const { id, steps } = await addSequence({
      steps: [
        { text: 'A' },
        { text: 'B', delayDays: 1 },
        { text: 'C', delayDays: 1 },
        { text: 'D', delayDays: 3 },
      ],
    });
    const browser = await site.browser();
    await pass(0);
    await pass(DAY);
    expect(browser.pushes.splice(0).map(({ body }) => body)).toEqual(['A', 'B']);
    await site.ok('patch', `/sequences/${id}`, { steps: edit(steps).map(asSent) });
    const received = [];
    while (received.length < byDay.length) {
      await pass(DAY);
      received.push(
        browser.pushes
          .splice(0)
          .map(({ body }) => body)
          .join(),
      );
    }
    expect(received).toEqual(byDay);
    expect(await site.read(`/sequences/${id}`)).toMatchObject({ active: 0, finished: 1 });
    const figures = await site.list('/messages?source=sequence');
    expect(figures.map(({ counts }) => counts.total)).toEqual(figures.map(() => 1));
  });
});
