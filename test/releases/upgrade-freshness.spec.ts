// 0.2.0 took a reply of invalid modules for a success. The rows are changed as such a sync would have changed them.
import { useUpgraded } from '../support/upgraded.js';

const upgraded = useUpgraded('0.2.0', ({ copper }) =>
  copper.database.query(`
    UPDATE integrations SET last_success_at = now(),
      last_reading = '{"modules": {"roadmaps": {"status": "invalid"}, "blog": {"status": "absent"}}}'`),
);

test('each module is as old as its latest readable snapshot, and so is the last success', async () => {
  const { site } = upgraded;
  const [withoutBlog, withBlog] = await site.list('/snapshots');
  expect([withoutBlog.readableModules, withBlog.readableModules]).toEqual([
    ['roadmaps'],
    ['roadmaps', 'blog'],
  ]);
  expect(await site.read()).toMatchObject({
    lastSuccessAt: withoutBlog.fetchedAt,
    modules: { roadmaps: { syncedAt: withoutBlog.fetchedAt }, blog: { syncedAt: withBlog.fetchedAt } },
  });
});
