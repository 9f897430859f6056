import { slugsOf } from './support/client.js';
import { useCopper } from './support/copper.js';
import { itemsNamed, withItems } from './support/replies.js';
import { until } from './support/until.js';

const copper = useCopper();

test('scheduled syncs go on after the database has refused to record a finished job', async () => {
  await copper.database.query(`
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'refused'; END $$;
    CREATE TRIGGER refuse BEFORE DELETE ON graphile_worker._private_jobs FOR EACH ROW EXECUTE FUNCTION refuse()`);
  await copper.site(withItems(...itemsNamed('first')), { enabled: true });
  await until(() => copper.logs.some(({ msg }) => msg.includes('Failed to complete jobs')));
  await copper.database.query('DROP FUNCTION refuse CASCADE');

  const site = await copper.site(withItems(...itemsNamed('second')), { enabled: true });
  await until(async () => (await site.items()).length > 0);
  expect(slugsOf(await site.items())).toEqual(['second']);
});
