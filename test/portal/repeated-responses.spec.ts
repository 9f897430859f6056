import { useCopper } from '../support/copper.js';
import { namesOf, openBoard, openPortal } from '../support/portal.js';

const copper = useCopper({ COPPER_RATE_LIMITS: 'on', COPPER_PORTAL_READS_PER_MINUTE: '20' });

test('a repeated response has the headers and the body of the first, its own request id, and its line in the log', async () => {
  const portal = await openPortal(copper);
  // Enough to be compressed.
  for (const title of ['One', 'Two', 'Three', 'Four']) await portal.addItem({ title });
  for (const encoding of ['gzip', 'identity']) {
    const read = async (id) => {
      const headers = { 'accept-encoding': encoding, 'x-request-id': id };
      const response = await portal.anyone
        .with(headers)
        .get('/roadmap')
        .expect(200)
        .expect('x-request-id', id);
      return { ...response.headers, date: '', 'x-request-id': '', text: response.text };
    };
    const first = await read('first');
    expect(first['content-encoding'] ?? 'identity').toBe(encoding);
    expect(await read(`again-${encoding}`)).toEqual(first);
    await portal.anyone
      .with({ 'if-none-match': first.etag, 'accept-encoding': encoding })
      .get('/roadmap')
      .expect(304);
  }
  expect(copper.logs.find(({ requestId }) => requestId === 'again-gzip')).toMatchObject({
    msg: 'request',
    status: 200,
  });
});

test("it is not given to a visitor or to a token's holder, nor theirs to others", async () => {
  const board = await openBoard(copper);
  const voter = board.visitor();
  await voter.vote(await board.addItem());
  const anonymous = await board.anyone.data('/roadmap');
  expect(await voter.data('/roadmap')).not.toEqual(anonymous);
  await board.anyone.as('wrong').get('/roadmap').expect(401);
  expect(await board.anyone.data('/roadmap')).toEqual(anonymous);
});

test('hiding an item, and making the portal private, end it at once', async () => {
  const portal = await openPortal(copper);
  const item = await portal.addItem();
  expect(namesOf(await portal.anyone.data('/roadmap'))).toEqual(['Gift cards']);
  await portal.configure({ hiddenItemIds: [item.id] });
  expect(await portal.anyone.data('/roadmap')).toEqual([]);
  await portal.configure({ access: 'identified' });
  await portal.anyone.get('/roadmap').expect(401);
});

test('it counts towards the limit of its network', async () => {
  const portal = await openPortal(copper);
  for (let count = 0; count < 20; count += 1) await portal.anyone.get('/roadmap').expect(200);
  await portal.anyone.get('/roadmap').expect(429);
});
