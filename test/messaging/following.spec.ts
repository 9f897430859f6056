import { MINUTE, newAddress } from '../support/copper.js';
import { bodiesOf, useMessaging } from '../support/messaging.js';
import { allMailTo } from '../support/portal.js';

const { copper, open } = await useMessaging();

let site;
let item;
beforeEach(async () => {
  site = await open();
  item = await site.addItem();
});

async function settle() {
  await site.idle();
  copper.clock.advance(MINUTE);
  await site.idle();
}

async function ship() {
  await site.editItem(item, { status: 'completed' });
  const entry = await site.publish({
    title: 'Gift cards are out',
    summary: 'Buy one today.',
    itemId: item.id,
  });
  await settle();
  return entry;
}

test('each voter and follower gets exactly one message, on whichever channel they have, and a device alone gets none', async () => {
  const bot = await site.bot('telegram');
  const both = newAddress();
  const mailOnly = newAddress();
  const everywhere = site.user('ada', { email: both });
  const browsers = [await site.browser({ visitor: everywhere }), await site.browser({ visitor: everywhere })];
  await site.addDevice('telegram', '7', { personId: browsers[0].personId });
  const [follower, bystander, against] = await Promise.all([site.browser(), site.browser(), site.browser()]);
  await everywhere.vote(item);
  await everywhere.send(`/items/${item.id}/comments`, { body: 'Yes please' });
  await follower.visitor.send(`/items/${item.id}/follow`, { following: true });
  await against.visitor.vote(item, 'down');
  await site.user('bo', { email: mailOnly }).vote(item);
  await site.idle();

  const entry = await ship();
  await site.ok('patch', `/changelog-entries/${entry.id}`, { status: 'draft' });
  await site.ok('patch', `/changelog-entries/${entry.id}`, { status: 'published' });
  await settle();
  expect(bot.messages.slice(1).map(({ text }) => text.split('\n')[0])).toEqual(['Gift cards are out']);
  expect(follower.pushes).toMatchObject([
    {
      title: 'Gift cards are out',
      body: expect.stringContaining('Buy one today.'),
      url: `${site.pageUrl}/changelog/${entry.id}`,
    },
  ]);
  expect([...browsers, bystander, against].flatMap(bodiesOf)).toEqual([]);
  expect(await allMailTo(copper, both)).toEqual([]);
  expect(
    (await allMailTo(copper, mailOnly)).filter(({ text }) => text.includes('Buy one today.')),
  ).toHaveLength(1);
  expect(await site.list('/messages?source=changelog')).toMatchObject([
    { name: 'Shipped: Gift cards are out', counts: { total: 2, sent: 2 } },
  ]);
});

test('someone whose devices all fail is mailed instead, once', async () => {
  const email = newAddress();
  const visitor = site.user('ada', { email });
  await site.browser({ visitor, replies: [410] });
  await site.browser({ visitor, replies: [400] });
  await visitor.vote(item);
  await ship();
  expect(await allMailTo(copper, email)).toMatchObject([
    { subject: expect.stringContaining('Gift cards are out') },
  ]);
});

test('a site can put mail before devices', async () => {
  await site.ok('put', '/messaging', { channelOrder: ['mail'] });
  const email = newAddress();
  const browser = await site.browser({ visitor: site.user('ada', { email }) });
  await browser.visitor.vote(item);
  await ship();
  expect([browser.pushes.length, (await allMailTo(copper, email)).length]).toEqual([0, 1]);
});

test('a change of status and a reply reach a device, but nothing about a hidden item does', async () => {
  const browser = await site.browser();
  await browser.visitor.vote(item);
  await site.editItem(item, { status: 'in-progress' });
  await settle();
  const { id } = await browser.visitor.send('/feedback', {
    title: 'Slow checkout',
    description: 'It takes long.',
  });
  await site.ok('post', `/feedback/${id}/messages`, { message: 'Fixed today.' });
  await settle();
  await site.editItem(item, { status: 'completed' });
  await site.configure({ hiddenItemIds: [item.id] });
  await settle();
  expect(browser.pushes).toMatchObject([
    { title: 'Gift cards', body: expect.stringContaining('In progress') },
    { title: 'Slow checkout', body: expect.stringContaining('Fixed today.') },
  ]);
});
