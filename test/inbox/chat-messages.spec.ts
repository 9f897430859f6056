import { chatWith, useMessaging } from '../support/messaging.js';

const { copper, open } = await useMessaging({ COPPER_RATE_LIMITS: 'on' });

async function openChat(kind, enabled = true) {
  const site = await open();
  await site.ok('put', '/helpdesk', { enabled });
  const bot = await site.bot(kind);
  const chat = chatWith(site, bot);
  const thread = async () => site.read(`/feedback/${(await site.list('/feedback'))[0].id}`);
  const texts = async () => {
    const { description, messages } = await thread();
    return [description, ...messages.map(({ message }) => message)];
  };
  const heard = (pattern) => chat.received().filter(({ text }) => pattern.test(text));
  return { site, bot, chat, thread, texts, heard };
}

const PLACE = { latitude: 1.5, longitude: 2 };

test('every kind of message from Telegram is kept', async () => {
  const { bot, chat, thread, texts, site } = await openChat('telegram');
  const from = (forward_origin, text) => ({ forward_origin, text });
  const cases = [
    [
      { poll: { question: 'When?', options: [{ text: 'Now' }, { text: 'Later' }] } },
      '[Poll] When?\n- Now\n- Later',
    ],
    [{ sticker: { file_id: 'sticker' } }, '[Sticker]'],
    [{ sticker: { file_id: 'thumb', emoji: '👍' } }, '[Sticker] 👍'],
    [
      { location: PLACE, venue: { title: 'Depot', address: 'Main St 1', location: PLACE } },
      '[Place] Depot\nMain St 1\n1.5, 2',
    ],
    [{ contact: { first_name: 'Example', phone_number: '+15550100' } }, '[Contact] Example +15550100'],
    [{ checklist: { title: 'Broken', tasks: [{ id: 1, text: 'Lid' }] } }, '[Checklist] Broken\n- Lid'],
    [{ dice: { emoji: '🎲', value: 4 } }, '[Dice] 🎲 4'],
    [{ story: { id: 1, chat: { title: 'News' } } }, '[A story, which bots cannot open] News'],
    [{ animation: { file_id: 'gif' }, document: { file_id: 'gif', file_name: 'a.mp4' } }, ''],
    [
      { text: 'Wrong', quote: { text: 'on Friday' }, reply_to_message: { text: 'It ships on Friday' } },
      'Wrong\n[In reply to]\n> on Friday',
    ],
    [
      { text: 'This one', reply_to_message: { photo: [{ file_id: 'earlier' }] } },
      'This one\n[In reply to]\n> photo.jpg',
    ],
    [
      {
        text: 'Not me',
        reply_to_message: { from: { is_bot: true }, text: 'Code 123456, or https://a.example/t' },
      },
      'Not me\n[In reply to]\n> Code …, or …',
    ],
    [
      {
        text: 'What?',
        quote: { text: 'Code 123456' },
        reply_to_message: { from: { is_bot: true }, text: 'Code 123456' },
      },
      'What?\n[In reply to]\n> Code …',
    ],
    [
      from({ type: 'user', sender_user: { first_name: 'Courier' } }, 'Lost\nSorry'),
      '[Forwarded from Courier]\n> Lost\n> Sorry',
    ],
    [from({ type: 'hidden_user', sender_user_name: 'Hidden' }, '/stop'), '[Forwarded from Hidden]\n> /stop'],
    [from({ type: 'channel', chat: { title: 'News' } }, 'Sale'), '[Forwarded from News]\n> Sale'],
    [
      {
        rich_message: {
          blocks: [
            { type: 'paragraph', text: ['See ', { type: 'url', text: 'this', url: 'https://a.example' }] },
            { type: 'list', items: [{ label: '1.', blocks: [{ type: 'paragraph', text: 'One' }] }] },
            { type: 'table', cells: [[{ text: 'a' }, { text: 'b' }]] },
            { type: 'photo', photo: [{ file_id: 'rich' }], caption: { text: 'Shot' } },
          ],
        },
      },
      'See this (https://a.example)\n1. One\na | b\nShot',
    ],
    [
      { caption: 'Look', hologram: { title: 'Lid', file_id: 'new' } },
      'Look\n[Message of the kind "hologram"]\ntitle: Lid',
    ],
    [{}, '[A message that the bot cannot read]'],
  ];
  for (const id of ['sticker', 'gif', 'rich', 'new']) bot.files.set(id, { status: 200, body: id });
  for (const [fields] of cases) await chat.write(undefined, fields);
  await chat.write(undefined, { pinned_message: { text: 'Not something that was sent' } });

  expect(await texts()).toEqual(cases.map(([, text]) => text));
  await site.waitFor(async () => (await thread()).missingFiles.length === 0);
  expect((await thread()).messages.flatMap(({ attachments }) => attachments.map(({ name }) => name))).toEqual(
    ['sticker.webp', 'a.mp4', 'photo.jpg', 'file'],
  );
  expect(await site.list('/devices')).toMatchObject([{ endedAt: null }]);
  await chat.write('/stop', { reply_to_message: { text: 'Our news' } });
  expect(await site.list('/devices')).toEqual([]);
});

test('every kind of message from Max is kept', async () => {
  const { bot, chat, texts } = await openChat('max');
  const first = await chat.write('Hello');
  const attached = (attachment) => ({ body: { attachments: [attachment] } });
  const cases = [
    [
      {
        body: null,
        link: { type: 'forward', sender: { first_name: 'Courier' }, message: { text: '/stop' } },
      },
      '[Forwarded from Courier]\n> /stop',
    ],
    [
      { body: { text: 'See' }, link: { type: 'forward', message: { text: 'Lost' } } },
      'See\n[Forwarded]\n> Lost',
    ],
    [
      { body: { text: 'Wrong' }, link: { type: 'reply', message: { text: 'On Friday' } } },
      'Wrong\n[In reply to]\n> On Friday',
    ],
    [
      { body: { text: 'Here', markup: [{ type: 'link', url: 'https://a.example' }] } },
      'Here\nhttps://a.example',
    ],
    [
      attached({ type: 'share', title: 'Lid', payload: { url: 'https://a.example' } }),
      '[Link] Lid\nhttps://a.example',
    ],
    [attached({ type: 'contact', payload: { max_info: { first_name: 'Example' } } }), '[Contact] Example'],
    [
      attached({ type: 'poll', payload: { question: 'When?', token: 'x' } }),
      '[Message of the kind "poll"]\nquestion: When?',
    ],
    [{ body: {} }, '[A message that the bot cannot read]'],
  ];
  for (const [timestamp, [fields]] of cases.entries())
    await bot.post({ ...first, timestamp, message: { ...first.message, ...fields } }).expect(200);
  expect(await texts()).toEqual(['Hello', ...cases.map(([, text]) => text)]);
});

describe.each(['telegram', 'max'])('on %s', (kind) => {
  test('an edit arrives as a message, and a long text in parts', async () => {
    const { bot, chat, texts } = await openChat(kind);
    const { message, ...update } = await chat.write('Order 7');
    const edit =
      kind === 'max'
        ? { ...update, update_type: 'message_edited', message: { ...message, body: { text: 'Order 8' } } }
        : { update_id: 0, edited_message: { ...message, text: 'Order 8' } };
    expect(bot.webhook.types).toContain(kind === 'max' ? 'message_edited' : 'edited_message');
    await bot.post(edit).expect(200);
    await chat.write(`${'🙂'.repeat(10_000)}end`);
    expect(await texts()).toEqual(['Order 7', '[Edited] Order 8', '🙂'.repeat(10_000), 'end']);
  });

  test('the bot says that nobody reads it while the helpdesk is off', async () => {
    const { chat, heard } = await openChat(kind, false);
    for (const text of ['Hello', 'Anyone?']) await chat.write(text);
    expect(heard(/Nobody reads/)).toHaveLength(1);
  });
});

test('past the limit of messages, the sender and the team are told once, and a repeated update does not count', async () => {
  const { site, bot, chat, texts, heard } = await openChat('telegram');
  const first = await chat.write('Message 1');
  await bot.post(first).expect(200);
  for (let n = 2; n <= 200; n += 1) await chat.write(`Message ${n}`);
  await bot.post(first).expect(200);
  expect((await texts()).slice(199)).toEqual(['Message 200']);

  for (const text of ['Too many', 'Even more']) await chat.write(text);
  expect((await texts()).slice(200)).toEqual([
    expect.stringMatching(/^\[.*The latest were not kept.* in \d+ min\]$/),
  ]);
  await site.waitFor(() => (copper.clock.advance(500), heard(/send them again in \d+ min/).length > 0));
  await site.idle();
  expect(heard(/too many messages/)).toHaveLength(1);
}, 180_000);

test('past the limit of commands, the sender is told once', async () => {
  const { chat, heard } = await openChat('telegram');
  await Promise.all(Array.from({ length: 33 }, () => chat.write('/settings')));
  expect(heard(/Too many requests/)).toHaveLength(1);
});
