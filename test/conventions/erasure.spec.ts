// Searches every column of every table for what has been erased or deleted. The tables come from the schema, so a new
// one is searched without being named here.
import { HOUR } from '../support/copper.js';
import { rollUp } from '../support/analytics.js';
import { createMarkedPerson } from '../support/marked-person.js';
import { useMessaging } from '../support/messaging.js';
import { until } from '../support/until.js';

const parts = await useMessaging();
const { copper, smtp } = parts;
const { TABLES } = await importBuilt('platform/features/declarations');

/** Every table as text in lower case, with its files decoded and its secrets decrypted. */
async function readEverything() {
  const keyring = await copper.service('platform/secrets/keyring', 'Keyring');
  const dump = await copper.dump();
  for (const [name, { primaryKey, secrets = {} }] of Object.entries(TABLES))
    for (const [column, contextOf] of Object.entries(secrets))
      for (const row of await copper.database.query(`SELECT * FROM ${name} WHERE ${column} IS NOT NULL`))
        dump[name] += keyring.decrypt(row[column], contextOf(...primaryKey.map((key) => row[key])));
  const decode = (rows) =>
    (rows ?? '').replace(/\\x([\da-f]+)/g, (_, hex) => Buffer.from(hex, 'hex').toString());
  return Object.entries(dump).map(([name, rows]) => [name, decode(rows).toLowerCase()]);
}

const tablesHolding = async (...texts) =>
  (await readEverything()).flatMap(([name, rows]) =>
    texts.some((text) => rows.includes(text.toLowerCase())) ? [name] : [],
  );

async function tablesWithColumn(column) {
  const rows = await copper.database.query(
    `SELECT DISTINCT relname AS name FROM pg_class JOIN pg_attribute ON attrelid = oid
     WHERE attname = $1 AND relkind IN ('r', 'p') AND NOT relispartition AND relnamespace = 'public'::regnamespace`,
    [column],
  );
  return rows.map(({ name }) => name);
}

describe.each([
  ['the team', ({ site, id }) => site.delete(`/people/${id}`).expect(204)],
  ['themselves', ({ user }) => user.delete('/me').expect(200)],
])('a person who is erased by %s', (_, erase) => {
  let person;
  beforeAll(async () => {
    person = await createMarkedPerson(parts);
    copper.clock.advance(HOUR / 2);
    await rollUp(copper);
  }, 120_000);

  // When this fails for a new table, have the person use its feature in support/marked-person.ts.
  test('has rows in every table that can name a person, and copies in every table that holds some', async () => {
    const [withPerson, withTies] = await Promise.all(['person_id', 'ties'].map(tablesWithColumn));
    const holding = await tablesHolding(person.id);
    expect(withPerson.filter((name) => !holding.includes(name))).toEqual([]);
    expect(await tablesHolding(person.base)).toEqual(expect.arrayContaining(withTies));
  });

  test('leaves no word in any table, and only an id in the audit log', async () => {
    await erase(person);
    await rollUp(copper);
    expect(await tablesHolding(person.base)).toEqual([]);
    expect(await tablesHolding(person.id)).toEqual(['audit_entries']);
  });

  test("leaves what others have sent, also in the messages that they shared, and the team's own words", async () => {
    const { site, other, planned } = person;
    expect(await tablesHolding(other)).toEqual(
      expect.arrayContaining([
        'feedback',
        'form_submissions',
        'issues',
        'outgoing_mails',
        'webhook_deliveries',
      ]),
    );
    const breaches = await site.team.list('/webhook-deliveries?event=ticket.breached&limit=200');
    expect(breaches.filter(({ body }) => body.text?.includes(other))).toHaveLength(1);
    expect(await site.read(`/roadmap-items/${planned.id}`)).toMatchObject({
      title: 'Request of an erased person',
      description: 'Our plan',
      status: 'completed',
    });
  });

  test('gets none of the mail that was waiting, and is in nobody else’s', async () => {
    const sentBefore = smtp.inbox.length;
    smtp.refuse = () => null;
    copper.clock.advance(2 * HOUR);
    await until(
      async () => (copper.poll(), (await copper.database.query('SELECT FROM outgoing_mails')).length === 0),
    );
    const sent = smtp.inbox
      .slice(sentBefore)
      .map(({ to, subject, text }) => [to, subject, text].join())
      .join()
      .toLowerCase();
    expect([sent.includes(person.base), sent.includes(person.other)]).toEqual([false, true]);
  });
});

describe('deleting', () => {
  let person;
  beforeAll(async () => {
    person = await createMarkedPerson(parts);
  }, 120_000);

  test('a site leaves nothing of it or its people but the audit log', async () => {
    const { site, team, base, other } = person;
    const { name } = await site.read();
    await team.addKey({ siteId: site.id });
    await team
      .post('/webhooks', { url: person.receiver.url, siteId: site.id })
      .set('idempotency-key', 'k')
      .expect(201);
    // These have rows only while work is waiting, or once an hour has ended.
    const filled = [...(await tablesHolding(site.id)), 'site_upgrades', 'error_backlogs', 'metric_rollups'];
    expect((await tablesWithColumn('site_id')).filter((table) => !filled.includes(table))).toEqual([]);

    await site.delete('').expect(204);
    expect([await tablesHolding(site.id, name), await tablesHolding(base, other)]).toEqual([
      ['audit_entries'],
      [],
    ]);
  });

  test('a team leaves nothing of it, and none of its waiting mail', async () => {
    const { team, site, base } = person;
    const invited = `${base}invited@example.com`;
    await team
      .post('/invitations', { email: invited, role: 'viewer' })
      .set('idempotency-key', 'j')
      .expect(201);
    expect(await tablesHolding(invited)).toContain('outgoing_mails');

    await team.delete('').expect(204);
    expect(await tablesHolding(team.id, team.slug, site.id, base)).toEqual([]);
  });
});

test('a table that no feature knows of is searched too', async () => {
  await copper.database.query("CREATE TABLE examples AS SELECT convert_to('Left behind', 'UTF8') AS content");
  const found = await tablesHolding('left behind');
  await copper.database.query('DROP TABLE examples');
  expect(found).toEqual(['examples']);
});
