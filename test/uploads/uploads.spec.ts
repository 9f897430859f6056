import { randomBytes } from 'node:crypto';
import request from 'supertest';
import { DAY, MINUTE, useCopper } from '../support/copper.js';
import { GIF, gifExtension, insert, pngChunk } from '../support/images.js';
import { openBoard, PNG } from '../support/portal.js';

const copper = useCopper({ COPPER_QUOTA_UPLOAD_MIB: '6' });
const imageOf = (bytes) =>
  insert(PNG, PNG.length - 12, pngChunk('IDAT', randomBytes(bytes - PNG.length - 12)));

test('an image is known by its content, and is served so that it cannot run', async () => {
  const board = await openBoard(copper);
  const visitor = board.visitor();
  const send = (bytes, filename) =>
    visitor.post('/uploads').attach('files', Buffer.from(bytes), { filename, contentType: 'image/png' });
  await send(PNG, 'a.png').expect(403);
  await board.configure({ attachments: true });
  for (const text of ['<svg onload="alert(1)"/>', '<html>', ''])
    await send(text, 'a.png').expect(400, /a.png is not a PNG/);

  const filler = Array.from({ length: 2_400 }, () => randomBytes(250));
  const bytes = insert(GIF, 19, gifExtension(0xff, 'ICCRGBG1012', '<script>alert(1)</script>', ...filler));
  const [{ id, name }] = (await send(bytes, 'page.html').expect(201)).body.data;
  expect(name).toBe('page.html');
  for (const sent of [
    visitor.get(`/uploads/${id}`),
    visitor.page(`/uploads/${id}`),
    board.get(`/uploads/${id}`),
  ]) {
    const { headers, body } = await sent.expect(200);
    expect(body.equals(bytes)).toBe(true);
    expect(headers).toMatchObject({
      'content-type': 'image/gif',
      'x-content-type-options': 'nosniff',
      'content-security-policy': "default-src 'none'; sandbox",
      'content-disposition': 'inline; filename="image.gif"',
    });
  }
  const { etag } = (await visitor.page(`/uploads/${id}`)).headers;
  await visitor.page(`/uploads/${id}`).set('if-none-match', etag).expect(304);
  expect(
    Buffer.from((await board.team.read('/export')).uploads[0].contentBase64, 'base64').equals(bytes),
  ).toBe(true);
});

test('an image is as visible as what it is attached to, and goes with it', async () => {
  const board = await openBoard(copper, { attachments: true, ideas: 'moderated' });
  const author = board.visitor();
  const stranger = board.visitor();
  const ofTeam = async () =>
    (await board.post('/uploads').attach('files', PNG, 'a.png').expect(201)).body.uploads[0];
  const seenBy = async ({ id }) =>
    Promise.all([author, stranger].map(async (who) => (await who.get(`/uploads/${id}`)).ok));
  const [inThread, inIdea, inReply, inNote] = await Promise.all([
    author.upload(),
    author.upload(),
    ofTeam(),
    ofTeam(),
  ]);

  await stranger.post('/feedback', { title: 'Mine', attachment_ids: [inThread.id] }).expect(404);
  const thread = await author.send('/feedback', { title: 'Help', attachment_ids: [inThread.id] });
  await author.post('/ideas', { title: 'Again', attachment_ids: [inThread.id] }).expect(404);
  const idea = await author.propose('Look', { attachment_ids: [inIdea.id] });
  await board.ok('post', `/feedback/${thread.id}/messages`, { message: 'So.', attachmentIds: [inReply.id] });
  await board.ok('post', `/feedback/${thread.id}/messages`, {
    message: 'Note',
    visibleToVisitor: false,
    attachmentIds: [inNote.id],
  });
  expect(await Promise.all([inThread, inIdea, inReply, inNote].map(seenBy))).toEqual([
    [true, false],
    [true, false],
    [true, false],
    [false, false],
  ]);
  expect(await author.data(`/feedback/${thread.id}`)).toMatchObject({
    attachments: [{ id: inThread.id }],
    messages: [{ attachments: [{ id: inReply.id }] }],
  });

  await board.ok('patch', `/ideas/${idea.id}`, { status: 'open' });
  expect(await seenBy(inIdea)).toEqual([true, true]);
  await board.ok('delete', `/feedback/${thread.id}`);
  await board.get(`/uploads/${inReply.id}`).expect(404);
});

test('a form sends its text and its images together', async () => {
  const board = await openBoard(copper, { attachments: true });
  const post = (title) =>
    request(board.pageUrl).post('/ideas').field({ title, description: 'Zwei\r\nZeilen ü' });
  await post('Without').attach('files', Buffer.alloc(0), '').expect(303);
  await post('With').attach('files', PNG, 'ä.png').attach('files', PNG, 'b.png').expect(303);
  await post('Bad')
    .attach('files', Buffer.from('text'), 'a.png')
    .expect(400, /not a PNG/);
  expect(await board.list('/ideas?sort=new')).toMatchObject([
    { description: 'Zwei\nZeilen ü', attachments: [{ name: 'ä.png' }, { name: 'b.png' }] },
    { attachments: [] },
  ]);
});

test('images have a size limit and a quota, which unused ones give back after a day', async () => {
  const board = await openBoard(copper, { attachments: true });
  const visitor = board.visitor();
  const send = (bytes) => visitor.post('/uploads').attach('files', imageOf(bytes), 'a.png');
  await send(5 * 2 ** 20 + 1).expect(413, /at most 5 MiB/);
  const kept = await visitor.upload(imageOf(2 ** 20));
  await visitor.propose('Kept', { attachment_ids: [kept.id] });
  await send(5 * 2 ** 20).expect(201);
  await send(100).expect(403, /6 MiB of uploads/);
  copper.clock.advance(DAY + MINUTE);
  await copper.runCleanup();
  expect((await board.team.read('/usage')).uploadMib).toEqual({ used: 1, limit: 6 });
});
