import { readdirSync, readFileSync } from 'node:fs';
import { addApp } from '../support/analytics.js';
import { addForm } from '../support/forms.js';
import { DAMAGED_PHOTO, photo, STRIPPED_PHOTO } from '../support/images.js';
import { chatWith, useMessaging } from '../support/messaging.js';
import { openBoard } from '../support/portal.js';
import { until } from '../support/until.js';

const { copper, open } = await useMessaging();
const ANY_FILE = 'application/octet-stream';

const bytesOf = async (client, { id }) => (await client.get(`/uploads/${id}`).buffer().expect(200)).body;
const uploadAsTeam = async (site, bytes = photo()) =>
  (await site.post('/uploads').attach('files', bytes, 'a.jpg').expect(201)).body.uploads[0];
const storedRow = async ({ id }) =>
  (
    await copper.database.query('SELECT content, size, media_type, strip_at FROM uploads WHERE id = $1', [id])
  )[0];

/** Gives an upload the bytes that a release without stripping would have stored. By default the job is far from it. */
const storeUnstripped = ({ id }, bytes, stripAt = new Date('2999-01-01')) =>
  copper.database.query('UPDATE uploads SET content = $2, size = $3, strip_at = $4 WHERE id = $1', [
    id,
    bytes,
    bytes.length,
    stripAt,
  ]);

async function openChat() {
  const site = await open();
  await site.ok('put', '/helpdesk', { enabled: true });
  const bot = await site.bot('telegram');
  const thread = async () => site.read(`/feedback/${(await site.list('/feedback'))[0].id}`);
  return { site, bot, chat: chatWith(site, bot), thread };
}

async function attachToEvent(site, bytes) {
  const app = await addApp(copper, site);
  const { pathname } = new URL((await app.reserve(bytes)).body.upload_url);
  await app.upload({ upload_url: copper.url + pathname }, bytes).expect(200);
  const [upload] = await copper.database.query(
    'SELECT id FROM uploads WHERE site_id = $1 AND event_attachment_id IS NOT NULL',
    [site.id],
  );
  return upload;
}

describe('a new image', () => {
  test('is stripped whether a visitor or the team uploads it, and refused if it is damaged', async () => {
    const board = await openBoard(copper, { attachments: true });
    const visitor = board.visitor();
    for (const upload of [await visitor.upload(photo()), await uploadAsTeam(board, photo(2 ** 20))]) {
      expect(upload.size).toBe(STRIPPED_PHOTO.length);
      expect(await storedRow(upload)).toMatchObject({ content: STRIPPED_PHOTO, strip_at: null });
    }
    for (const client of [visitor, board])
      await client
        .post('/uploads')
        .attach('files', DAMAGED_PHOTO, 'a.jpg')
        .expect(400, /a.jpg is damaged/);
  });

  test('from a form or a chat is stripped, or kept whole as a plain file if it is damaged', async () => {
    const { site, bot, chat, thread } = await openChat();
    bot.files.set('a', { status: 200, body: photo() }).set('b', { status: 200, body: DAMAGED_PHOTO });
    for (const id of ['a', 'b'])
      await chat.write(undefined, { document: { file_id: id, file_name: `${id}.jpg` } });
    await site.waitFor(async () => (await thread()).missingFiles.length === 0);
    const { attachments, messages } = await thread();
    const form = await addForm(copper, site);
    await form
      .post()
      .field('message', 'Look')
      .attach('a', photo(), 'a.jpg')
      .attach('b', DAMAGED_PHOTO, 'b.jpg')
      .expect(200);

    for (const [whole, damaged] of [
      [...attachments, ...messages[0].attachments],
      (await form.list())[0].files,
    ]) {
      expect([whole.mediaType, await bytesOf(site, whole)]).toEqual(['image/jpeg', STRIPPED_PHOTO]);
      expect([damaged.mediaType, await bytesOf(site, damaged)]).toEqual([ANY_FILE, DAMAGED_PHOTO]);
    }
  });

  test("shows its file's name only to its author", async () => {
    const board = await openBoard(copper, { attachments: true });
    const author = board.visitor();
    const withImage = async () => ({ attachment_ids: [(await author.upload()).id] });
    const path = `/ideas/${(await author.propose('Look', await withImage())).id}`;
    await author.send(`${path}/comments`, { body: 'And here', ...(await withImage()) });
    for (const [visitor, name] of [
      [author, 'shot.png'],
      [board.visitor(), 'image.png'],
    ]) {
      expect(await visitor.data(path)).toMatchObject({ attachments: [{ name }] });
      expect(await visitor.data(`${path}/comments`)).toMatchObject([{ attachments: [{ name }] }]);
      expect((await visitor.page(path)).text.match(/\b(?:shot|image)\.png/g)).toEqual([name, name]);
    }
  });
});

test("an event's attachment keeps its bytes, and cannot be shown outside the team", async () => {
  const board = await openBoard(copper);
  const visitor = board.visitor();
  const { id } = await attachToEvent(board, photo());
  expect(await bytesOf(board, { id })).toEqual(photo());
  await storeUnstripped({ id }, photo());
  expect(await bytesOf(board, { id })).toEqual(photo());

  const thread = await visitor.send('/feedback', { title: 'Help' });
  await board.put('/portal', { logoId: id }).expect(404, /unused upload/);
  await board.post('/ideas', { title: 'Look', attachmentIds: [id] }).expect(404, /unused upload/);
  await board
    .post(`/feedback/${thread.id}/messages`, { message: 'Look', attachmentIds: [id] })
    .expect(404, /unused upload/);
  await visitor.get(`/uploads/${id}`).expect(404);
});

describe('an image that is stored with its metadata', () => {
  async function publish(bytes, stripAt?) {
    const board = await openBoard(copper, { attachments: true });
    const author = board.visitor();
    const upload = await author.upload(photo());
    const idea = await author.propose('Look', { attachment_ids: [upload.id] });
    await storeUnstripped(upload, bytes, stripAt);
    return { board, author, upload, idea };
  }

  test("is marked by the migration, unless it is an event's, and is then stripped by the job", async () => {
    const { board, upload } = await publish(photo(), null);
    const ofEvent = await attachToEvent(board, photo());
    const name = readdirSync('prisma/migrations').find((each) => each.endsWith('_image_metadata'));
    const [marking] = /^UPDATE .*;/m.exec(readFileSync(`prisma/migrations/${name}/migration.sql`, 'utf8'));
    const marked = await copper.database.query(marking.replace(';', ' RETURNING id'));
    expect(marked).toContainEqual({ id: upload.id });
    expect(marked).not.toContainEqual(ofEvent);

    await until(
      async () => (
        copper.poll(),
        (await copper.database.query('SELECT FROM uploads WHERE strip_at IS NOT NULL')).length === 0
      ),
    );
    expect(await storedRow(upload)).toMatchObject({ content: STRIPPED_PHOTO, size: STRIPPED_PHOTO.length });
  });

  test('is stripped before it is served, also by two processes at once, and replaces a cached copy', async () => {
    const { board, upload } = await publish(photo(2 ** 21));
    const api = await copper.replica({ COPPER_ROLE: 'api' });
    const path = `/uploads/${upload.id}`;
    const responses = await Promise.all(
      [board.anyone, board.anyone, board.anyone.on(api), board].map((client) =>
        client.get(path).set('if-none-match', `"${upload.id}"`),
      ),
    ).finally(() => api.stop());
    for (const { status, body, headers } of responses) {
      expect([status, body, headers['content-length']]).toEqual([
        200,
        STRIPPED_PHOTO,
        `${STRIPPED_PHOTO.length}`,
      ]);
      await board.anyone.get(path).set('if-none-match', headers.etag).expect(304);
    }
  });

  test('is stripped before it is put into a QR code or sent to a chat', async () => {
    const { site, bot, chat, thread } = await openChat();
    const logo = (await uploadAsTeam(site)).id;
    const attachment = (await uploadAsTeam(site)).id;
    for (const id of [logo, attachment]) await storeUnstripped({ id }, photo());
    await site.ok('put', '/portal', { enabled: true, slug: site.slug, logoId: logo });
    const { body } = await site.get('/messaging/qr-code?logo=true').buffer().expect(200);
    expect(String(body)).toContain(`base64,${STRIPPED_PHOTO.toString('base64')}"`);

    await chat.write('Hello');
    await site.ok('post', `/feedback/${(await thread()).id}/messages`, {
      message: 'Look',
      attachmentIds: [attachment],
    });
    await site.waitFor(() => (copper.clock.advance(200), bot.uploads.length > 0));
    expect(bot.uploads[0].bytes).toEqual(STRIPPED_PHOTO);
  });

  test('becomes a plain file for its author and the team if it is damaged', async () => {
    const { board, author, upload, idea } = await publish(DAMAGED_PHOTO);
    await board.anyone.get(`/uploads/${upload.id}`).expect(404);
    expect((await board.visitor().data(`/ideas/${idea.id}`)).attachments).toEqual([]);
    for (const client of [author, board]) expect(await bytesOf(client, upload)).toEqual(DAMAGED_PHOTO);
    expect(await storedRow(upload)).toMatchObject({ media_type: ANY_FILE, strip_at: null });
  });

  test("does not leave the team if it is damaged and is the team's", async () => {
    const board = await openBoard(copper);
    const visitor = board.visitor();
    const logo = await uploadAsTeam(board);
    const attachment = await uploadAsTeam(board);
    const thread = await visitor.send('/feedback', { title: 'Help' });
    await board.ok('post', `/feedback/${thread.id}/messages`, {
      message: 'Look',
      attachmentIds: [attachment.id],
    });
    await board.configure({ logoId: logo.id });
    for (const upload of [logo, attachment]) {
      await visitor.get(`/uploads/${upload.id}`).expect(200);
      await storeUnstripped(upload, DAMAGED_PHOTO);
      await visitor.get(`/uploads/${upload.id}`).expect(404);
    }
    await board.get('/messaging/qr-code?logo=true').expect(404, /no such image/);
  });
});
