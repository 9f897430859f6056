import { useCopper } from '../support/copper.js';
import { startProcess } from '../support/processes.js';
import { withItems } from '../support/replies.js';

const copper = useCopper();

test('the example endpoint syncs without a notice, west of Greenwich too, and answers 304', async () => {
  const url = await startProcess('examples/site.js', [], {
    COPPER_TOKEN: 'example-token',
    SITE_PORT: '0',
    TZ: 'America/Los_Angeles',
  }).ready();
  const site = await copper.site(withItems(), {
    url,
    authMode: 'bearer',
    token: 'example-token',
    enabled: true,
  });

  expect(await site.firstRun()).toMatchObject({ status: 'succeeded', warnings: [] });
  expect(await site.items('q=gift+cards&status=in-progress')).toMatchObject([
    { date: '2026-09-14', tasks: { total: 4, completed: 2 } },
  ]);
  expect(await site.read('/blog')).toMatchObject({
    totalArticles: 3,
    totalDrafts: 1,
    lastPublishedAt: '2026-10-26T00:00:00.000Z',
  });
  expect((await site.nextScheduledRun()).notModified).toBe(true);
  expect((await site.ok('post', '/integration/test', { token: 'another-token' })).error.code).toBe(
    'unauthorized',
  );
});
