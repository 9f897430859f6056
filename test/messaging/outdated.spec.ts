// What is edited or taken back while it waits to be sent, and what the team is then shown.
import { HOUR, newAddress } from '../support/copper.js';
import { chatWith, useMessaging } from '../support/messaging.js';

const { copper, smtp, open } = await useMessaging();

let site;
beforeEach(async () => {
  smtp.refuse = () => null;
  site = await open();
});

const switchChannel = (kind, enabled) => site.ok('put', `/channels/${kind}`, { enabled });
const hasWaiting = (table, condition) =>
  site.waitFor(
    async () =>
      (
        await copper.database.query(`SELECT FROM ${table} WHERE team_id = $1 AND ${condition}`, [
          site.team.id,
        ])
      ).length > 0,
  );

/** Each gives a visitor whose notifications are held up, and `release`, which gives the texts that they then get. */
const HELD_UP = {
  async mail() {
    const email = newAddress();
    smtp.refuse = (address) => address === email && 450;
    return {
      visitor: site.user('ada', { email }),
      isWaiting: () => hasWaiting('outgoing_mails', 'attempts > 0 AND unanswered_sends = 0'),
      async release() {
        await site.waitFor(
          async () =>
            (await copper.database.query('SELECT FROM outgoing_mails WHERE lease_id IS NOT NULL')).length ===
            0,
        );
        smtp.refuse = () => null;
        await site.waitFor(async () => {
          copper.clock.advance(1_000);
          return (
            (
              await copper.database.query(
                'SELECT FROM notifications WHERE send_at IS NOT NULL UNION ALL SELECT FROM outgoing_mails',
              )
            ).length === 0
          );
        });
        return smtp.inbox.filter(({ to }) => to === email).map(({ text }) => text);
      },
    };
  },
  async push() {
    const browser = await site.browser({ replies: [503] });
    return {
      visitor: browser.visitor,
      isWaiting: () => hasWaiting('message_deliveries', "attempts > 0 AND status = 'pending'"),
      async release() {
        await site.idle();
        copper.clock.advance(HOUR);
        await site.idle();
        return browser.pushes.map(({ body }) => body);
      },
    };
  },
};

/** Each tells the visitor something with this text, and gives its path and the field that holds the text. */
const WRITTEN = {
  async reply(visitor, message) {
    const thread = await visitor.send('/feedback', { title: 'Help' });
    const { id } = await site.ok('post', `/feedback/${thread.id}/messages`, { message });
    return [`/feedback-messages/${id}`, 'message'];
  },
  async comment(visitor, body) {
    const item = await site.addItem();
    await visitor.vote(item);
    return [`/comments/${(await site.ok('post', '/comments', { itemId: item.id, body })).id}`, 'body'];
  },
  async entry(visitor, summary) {
    const item = await site.addItem();
    await visitor.vote(item);
    return [`/changelog-entries/${(await site.publish({ itemId: item.id, summary })).id}`, 'summary'];
  },
};

describe.each(Object.keys(HELD_UP))('while its %s waits', (way) => {
  test.each(Object.keys(WRITTEN))('an edited %s goes out once, with the new text', async (kind) => {
    const { visitor, isWaiting, release } = await HELD_UP[way]();
    const [path, field] = await WRITTEN[kind](visitor, 'It costs 900');
    await isWaiting();
    await site.ok('patch', path, { [field]: 'It costs 90.' });
    expect(await release()).toEqual([expect.stringContaining('It costs 90.')]);
  });

  test.each(Object.keys(WRITTEN))('a deleted %s does not go out', async (kind) => {
    const { visitor, isWaiting, release } = await HELD_UP[way]();
    const [path] = await WRITTEN[kind](visitor, 'The password is 900');
    await isWaiting();
    await site.delete(path).expect(204);
    expect(await release()).toEqual([]);
  });
});

test("a chat gets a waiting reply's new text, and one that was edited too late says so", async () => {
  await site.ok('put', '/helpdesk', { enabled: true });
  const chat = chatWith(site, await site.bot('telegram'));
  await chat.write('What does it cost?');
  await site.idle();
  const path = `/feedback/${(await site.list('/feedback'))[0].id}`;
  const deliveryOfReply = async () => (await site.read(path)).messages[0].delivery;

  await switchChannel('telegram', false);
  const { id } = await site.ok('post', `${path}/messages`, { message: 'It costs 900' });
  await site.ok('patch', `/feedback-messages/${id}`, { message: 'It costs 90' });
  await switchChannel('telegram', true);
  await chat.hears(/costs/);
  await site.idle();
  expect(await deliveryOfReply()).toEqual({ status: 'sent', error: null, outdated: false });

  copper.clock.advance(1_000);
  await site.ok('patch', `/feedback-messages/${id}`, { message: 'It costs 9' });
  await site.idle();
  expect(await deliveryOfReply()).toEqual({ status: 'sent', error: null, outdated: true });
  expect(
    chat
      .received()
      .map(({ text }) => text)
      .filter((text) => text.includes('costs')),
  ).toEqual(['It costs 90']);
});

describe('who was told', () => {
  let item;
  beforeEach(async () => (item = await site.addItem()));
  const told = async () =>
    (await site.list(`/roadmap-items/${item.id}/notifications`)).map(({ sentBy, error }) => [sentBy, error]);

  test.each([
    ['mail', 'mail'],
    ['push', 'device'],
  ])('a %s counts once it has been accepted', async (way, sentBy) => {
    const { visitor, isWaiting, release } = await HELD_UP[way]();
    await visitor.vote(item);
    await site.publish({ itemId: item.id });
    await isWaiting();
    expect(await told()).toEqual([['pending', null]]);
    await release();
    expect(await told()).toEqual([[sentBy, null]]);
  });

  test('a refused mail, a refused push and a cancelled push say why, also once their deliveries are deleted', async () => {
    smtp.refuse = () => '550 5.1.1 No such user';
    await site.user('ada', { email: newAddress() }).vote(item);
    for (const replies of [[400], [503]]) await (await site.browser({ replies })).visitor.vote(item);
    await site.publish({ itemId: item.id });
    await site.idle();
    await site.ok('post', `/messages/${(await site.list('/messages?source=changelog'))[0].id}/cancel`);
    await copper.database.query('DELETE FROM message_deliveries WHERE site_id = $1', [site.id]);

    expect(await told()).toEqual(
      expect.arrayContaining([
        ['portal', expect.stringContaining('No such user')],
        ['portal', expect.stringContaining('any of their devices')],
        ['portal', 'The message was cancelled.'],
      ]),
    );
  });
});
