import { slugsOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper();

async function listening(team, settings) {
  const receiver = await startReceiver();
  await team.ok('post', '/webhooks', { url: receiver.url, ...settings });
  return receiver;
}

test('a snapshot reaches the webhooks that name it, in parts that hold every item once', async () => {
  const items = Array.from({ length: 230 }, (_, index) =>
    anItem({ slug: `item-${index}`, status: index < 20 ? 'completed' : 'proposed' }),
  );
  const site = await copper.site(withItems(...items));
  await site.sync();
  const whole = await listening(site.team, { events: ['roadmap.aggregate.snapshot'] });
  const ofStatus = await listening(site.team, { events: ['roadmap.status.snapshot'] });
  const chat = await listening(site.team, { events: ['roadmap.aggregate.snapshot'], format: 'slack' });
  await listening(site.team, {});

  const sent = await site.ok('post', '/roadmap-snapshots', { includeCompleted: false });
  expect(sent).toMatchObject({ event: 'roadmap.aggregate.snapshot', items: 210, parts: 3, webhooks: 2 });
  const parts = (await whole.received(3)).map(({ data }) => data);
  expect(parts.map(({ part, snapshotId }) => [part, snapshotId]).sort()).toEqual(
    [1, 2, 3].map((part) => [part, sent.id]),
  );
  expect(parts.flatMap((part) => slugsOf(part.items)).sort()).toEqual(slugsOf(items.slice(20)).sort());
  expect((await chat.received(1))[0].body.match(/210 proposed/g)).not.toBeNull();

  await site.ok('post', '/roadmap-snapshots', { status: 'completed' });
  expect((await ofStatus.received(1))[0].data).toMatchObject({
    status: 'completed',
    totals: { items: 20 },
    part: 1,
    parts: 1,
  });
  expect(await site.team.list('/webhook-deliveries')).toHaveLength(5);
});

test('an empty roadmap is still sent', async () => {
  const site = await copper.site();
  const receiver = await listening(site.team, { events: ['roadmap.aggregate.snapshot'] });
  await site.ok('post', '/roadmap-snapshots');
  expect((await receiver.received(1))[0].data).toMatchObject({
    items: [],
    organization: null,
    totals: { items: 0 },
  });
});
