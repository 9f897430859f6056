import { slugsOf } from './support/client.js';
import { useCopper } from './support/copper.js';
import { heldReplies } from './support/endpoint.js';
import { itemsNamed, withItems } from './support/replies.js';
import { until } from './support/until.js';

const copper = useCopper();
const refusals = () => copper.logs.filter(({ msg }) => msg.includes('Failed to complete jobs')).length;

// After the first, graphile-worker begins to stop. After several, it never ends.
test.each([1, 6])(
  'scheduled syncs go on after the database has refused to record %d finished jobs',
  async (count) => {
    const held = heldReplies();
    await copper.database.query(`
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'refused'; END $$;
    CREATE TRIGGER refuse BEFORE DELETE ON graphile_worker._private_jobs FOR EACH ROW EXECUTE FUNCTION refuse()`);
    for (let job = 0; job < count; job += 1) await copper.site(held, { enabled: true });
    await until(() => held.waiting.length === count);
    const before = refusals();
    for (const [index, send] of [...held.waiting].entries()) {
      send(withItems());
      await until(() => refusals() > before + index || held.waiting.length > count);
    }
    await copper.database.query('DROP FUNCTION refuse CASCADE');

    const site = await copper.site(withItems(...itemsNamed('later')), { enabled: true });
    await site.firstRun();
    expect(slugsOf(await site.items())).toEqual(['later']);
  },
);
