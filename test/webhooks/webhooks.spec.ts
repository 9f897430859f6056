import { Webhook } from 'standardwebhooks';
import { refusedFields } from '../support/client.js';
import { HOUR, useCopper } from '../support/copper.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, answer, itemsNamed, withItems, withModules } from '../support/replies.js';

const copper = useCopper();

async function listening(settings = {}, reply = withItems(anItem())) {
  const team = await copper.signUp();
  const receiver = await startReceiver();
  const site = await team.addSite(reply);
  const webhook = await team.ok('post', '/webhooks', { url: receiver.url, ...settings });
  let seen = 0;
  /** The events that have been written since the last call. */
  const news = async () => {
    const all = (await team.list('/webhook-deliveries?limit=200')).reverse().flatMap(({ events }) => events);
    return all.slice(seen, (seen = all.length));
  };
  return { team, site, receiver, webhook, news, at: `/webhooks/${webhook.id}` };
}

const verifies = (secret, { body, headers }) => {
  try {
    return !!new Webhook(secret).verify(body, headers);
  } catch {
    return false;
  }
};

test('each change is one event, in order, signed by Standard Webhooks', async () => {
  const { site, receiver, webhook, news } = await listening();
  await site.sync();
  expect(await news()).toEqual(['roadmap.item.created', 'snapshot.created']);
  await site.sync();
  expect(await news()).toEqual([]);

  await site.sync(
    withModules({
      roadmaps: [anItem({ status: 'Done', description: 'New text' })],
      blog: { totalArticles: 2 },
    }),
  );
  expect(await news()).toEqual([
    'roadmap.item.updated',
    'roadmap.item.status_changed',
    'blog.updated',
    'snapshot.created',
    'warning.opened',
  ]);
  await site.sync(
    withModules({ roadmaps: [anItem({ slug: 'other', status: 'Done' })], blog: { totalArticles: 2 } }),
  );
  expect(await news()).toEqual(['roadmap.item.created', 'roadmap.item.removed', 'snapshot.created']);

  const messages = await receiver.received(10);
  expect(messages.map((message) => verifies(webhook.secret, message))).toEqual(Array(10).fill(true));
  expect(messages[2]).toMatchObject({
    type: 'roadmap.item.updated',
    data: { site: { id: site.id }, item: { slug: 'gift-cards', version: 2 }, via: 'sync' },
  });
  expect(messages[2].data.changes.map(({ field }) => field)).toEqual([
    'status',
    'sourceStatus',
    'description',
  ]);
});

test('an outage is announced once, and so is its end', async () => {
  const { site, news } = await listening({ events: ['sync.failing', 'sync.recovered'] });
  for (const reply of [withItems(), answer(500), answer(500), answer(404), withItems(), withItems()])
    await site.sync(reply);
  expect(await news()).toEqual(['sync.failing', 'sync.recovered']);
});

test("edits and imports are announced too, but not a dry run, a rollback or another site's", async () => {
  const { team, site, receiver, news } = await listening({ events: ['sync.recovered'] });
  await team.ok('post', '/webhooks', {
    url: receiver.url,
    siteId: site.id,
    events: ['roadmap.item.created'],
  });
  await site.addItem();
  for (const query of ['dryRun', '']) await site.upload({ 'a.md': '# A' }, query).expect(200);
  await (await team.addSite()).addItem();
  expect(await news()).toHaveLength(2);

  await copper.database.query(
    "ALTER TABLE sync_runs ADD CONSTRAINT planted CHECK (status = 'failed') NOT VALID",
  );
  expect((await site.sync(withItems(...itemsNamed('new')))).status).toBe('failed');
  await copper.database.query('ALTER TABLE sync_runs DROP CONSTRAINT planted');
  expect(await news()).toEqual([]);
});

test('a paused webhook can be tested, keeps its events, and gets them when it resumes', async () => {
  const { team, site, receiver, at } = await listening({ enabled: false });
  await site.sync();
  expect(await team.ok('post', `${at}/test`)).toMatchObject({
    status: 'succeeded',
    attempts: [{ responseStatus: 204 }],
  });
  const running = await listening();
  await running.site.sync();
  await running.receiver.received(2);
  expect(receiver.messages).toMatchObject([{ type: 'webhook.test' }]);

  await team.ok('patch', at, { enabled: true });
  expect((await receiver.received(3))[1].type).toBe('roadmap.item.created');
});

test('after a rotation both secrets verify for the grace period', async () => {
  const { team, receiver, webhook, at } = await listening();
  const { secret } = await team.ok('post', `${at}/rotate-secret`, { graceHours: 1 });
  await team.ok('post', `${at}/test`);
  copper.clock.advance(HOUR);
  await team.ok('post', `${at}/test`);
  expect(
    receiver.messages.map((message) => [verifies(webhook.secret, message), verifies(secret, message)]),
  ).toEqual([
    [true, true],
    [false, true],
  ]);
});

test('the secret part of a URL is used but not shown, and survives being sent back', async () => {
  const team = await copper.signUp();
  const receiver = await startReceiver();
  const { id, url } = await team.ok('post', '/webhooks', {
    url: `${receiver.origin}/T0/hush`,
    format: 'slack',
  });
  expect(url).toBe(`${receiver.origin}/…`);
  await team.ok('patch', `/webhooks/${id}`, { url, format: 'discord' });
  await team.ok('post', `/webhooks/${id}/test`);
  expect(receiver.messages[0].path).toBe('/T0/hush');
  for (const bad of ['ftp://hooks.example', 'https://me:pw@hooks.example'])
    expect(await refusedFields(team.post('/webhooks', { url: bad }))).toEqual(['url']);
});

test('editing the rest of a URL keeps its hidden query, and "…" is never stored', async () => {
  const team = await copper.signUp();
  const receiver = await startReceiver();
  const stranger = await startReceiver();
  const { id, url } = await team.ok('post', '/webhooks', { url: `${receiver.origin}/old?key=a%20b&x=1` });
  const at = `/webhooks/${id}`;
  const pathAfter = async (edited) => {
    await team.ok('patch', at, { url: edited });
    await team.ok('post', `${at}/test`);
    return receiver.messages.at(-1).path;
  };
  expect(await pathAfter(url.replace('/old', '/new'))).toBe('/new?key=a%20b&x=1');
  expect(await pathAfter(new URL(`${receiver.origin}/newer?…&y=2`).href)).toBe('/newer?key=a%20b&x=1&y=2');
  expect(await pathAfter(`${receiver.origin}/newer?...`)).toBe('/newer?key=a%20b&x=1&y=2');
  for (const bad of [
    `${stranger.origin}/newer?…`,
    `${receiver.origin}/newer?key=…`,
    `${receiver.origin}/…/more`,
  ])
    expect(await refusedFields(team.patch(at, { url: bad }))).toEqual(['url']);
  expect(await pathAfter(`${receiver.origin}/bare`)).toBe('/bare');
  expect(await refusedFields(team.patch(at, { url }))).toEqual(['url']);
  expect(await refusedFields(team.post('/webhooks', { url }))).toEqual(['url']);
});

test('the address guard applies, and redirects are not followed', async () => {
  const { team, receiver, at } = await listening();
  const inner = await startReceiver();
  receiver.respond = answer(307, { location: inner.url });
  expect((await team.ok('post', `${at}/test`)).attempts[0].error).toContain('Redirects are not followed');
  await team.ok('patch', at, { url: inner.url.replace('127.0.0.1', '127.0.0.2') });
  expect((await team.ok('post', `${at}/test`)).attempts[0].error).toContain('COPPER_ALLOWED_NETWORKS');
  expect(inner.messages).toEqual([]);
});

test.each([
  ['slack', ({ text }) => text, { link_names: false, mrkdwn: false }],
  ['discord', ({ content }) => content, { allowed_mentions: { parse: [] } }],
])('%s gets one readable message for a whole sync, which pings nobody', async (format, textOf, flags) => {
  const title = '@everyone <!channel> <@U1> <@&1>\n@here';
  const many = Array.from({ length: 300 }, (_, index) => `item-${index}`);
  const { team, site, receiver } = await listening(
    { format },
    withItems(anItem({ title }), ...itemsNamed(...many)),
  );
  await site.ok('patch', '', { name: '<!here> @everyone' });
  await site.sync();
  await site.sync(withItems(anItem({ status: 'completed' }), ...itemsNamed(...many)));

  const [first, second] = await receiver.received(2);
  expect(await team.list('/webhook-deliveries')).toHaveLength(2);
  expect(first).toMatchObject(flags);
  expect(textOf(first)).toMatch(/Added, as proposed: Item item-0\n[^]*…and \d+ more$/);
  expect(textOf(first)).not.toMatch(/@everyone|@here|(?<!\\)<[!@]/);
  expect(textOf(first).length).toBeLessThanOrEqual(2000);
  expect(textOf(second).split('\n').slice(1)).toEqual(['• Moved from proposed to completed: Gift cards']);
});
