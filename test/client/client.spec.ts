import { useCopper } from '../support/copper.js';

const { createCopperClient, paginate, unwrap } = await importBuilt('client/index');

const copper = useCopper();
const ITEMS = '/api/v1/teams/{team}/sites/{site}/roadmap-items';

test('it writes, pages through a filtered list, and throws what Copper says', async () => {
  const site = await copper.site();
  const client = createCopperClient({
    url: `${copper.url}/`,
    token: (await site.team.addKey({ scopes: ['write'] })).token,
  });
  const path = { team: site.team.slug, site: site.slug };
  for (const [title, status] of [
    ['A', 'proposed'],
    ['B', 'completed'],
    ['C', 'paused'],
  ])
    await unwrap(client.POST(ITEMS, { params: { path }, body: { title, status } }));

  const titles = [];
  const query = { limit: 1, sort: 'title', status: ['proposed', 'paused'] };
  for await (const { title } of paginate((cursor) =>
    client.GET(ITEMS, { params: { path, query: { ...query, cursor } } }),
  ))
    titles.push(title);
  expect(titles).toEqual(['A', 'C']);

  await expect(unwrap(client.POST(ITEMS, { params: { path }, body: { title: 'D' } }))).rejects.toMatchObject({
    name: 'CopperError',
    status: 400,
    code: 'invalid_input',
    message: 'status is required',
    errors: [{ path: 'status' }],
    requestId: expect.any(String),
  });
  await expect(
    unwrap(client.GET('/api/v1/projects/{slug}/roadmap', { params: { path: { slug: 'none' } } })),
  ).rejects.toMatchObject({ status: 404, message: 'Project not found' });
});
