// Compares what features declare about their tables with the schema, and with what erasure really does.
import { useCopper } from '../support/copper.js';
import { until } from '../support/until.js';
import { createTenant } from '../support/tenant.js';

const copper = useCopper();
const { TABLES } = await importBuilt('platform/features/declarations');

/** Each table's columns, primary key, and the tables whose deleted rows delete or update its own, by a foreign key or a trigger. */
async function readSchema() {
  return copper.database.query(`
    SELECT relname AS name,
      ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = class.oid AND attnum > 0 AND NOT attisdropped) AS columns,
      ARRAY(
        SELECT attname::text FROM pg_constraint, unnest(conkey) WITH ORDINALITY key(number, place), pg_attribute
        WHERE conrelid = class.oid AND contype = 'p' AND (attrelid, attnum) = (conrelid, number) ORDER BY place
      ) AS "primaryKey",
      ARRAY(
        SELECT confrelid::regclass::text FROM pg_constraint WHERE conrelid = class.oid AND confdeltype IN ('c', 'n') AND confrelid <> conrelid
        UNION SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'delete_' || relname
      ) AS parents
    FROM pg_class class
    WHERE relkind IN ('r', 'p') AND NOT relispartition AND relnamespace = 'public'::regnamespace AND relname <> '_prisma_migrations'`);
}

async function findProblems(declarations) {
  const schema = await readSchema();
  const cascadesFrom = (root, name) =>
    name === root ||
    schema.find((table) => table.name === name).parents.some((parent) => cascadesFrom(root, parent));
  const problems = Object.keys(declarations)
    .filter((declared) => !schema.some(({ name }) => name === declared))
    .map((name) => `${name} is declared and does not exist`);

  for (const { name, columns, primaryKey, parents } of schema) {
    const { export: exported, erasure, secrets = {}, ...declared } = declarations[name] ?? {};
    const check = (isRight, problem) => isRight || problems.push(`${name} ${problem}`);
    check(exported?.list || exported?.omitted, 'declares no export rule');
    check(erasure?.team && erasure.account, 'declares no erasure rule');
    if (!exported || !erasure) continue;

    check(String(declared.primaryKey) === String(primaryKey), 'has another primary key');
    for (const column of columns.filter((each) => each.startsWith('encrypted')))
      check(column in secrets, `does not declare ${column} as a secret`);
    for (const column of exported.columns ?? [])
      check(!/^encrypted|_hash$|_token$/.test(column), `exports ${column}`);
    for (const column of exported.list ? primaryKey : [])
      check(
        column === 'team_id' || exported.columns.some((each) => (each.name ?? each) === column),
        `must export ${column}`,
      );
    check(
      columns.includes('person_id') === !!declared.person,
      'must have a rule for people exactly if it names one',
    );
    check(
      !declared.person || declared.person.beforeErasure || parents.includes('people'),
      'is not erased with its person',
    );
    check(erasure.team !== 'cascade' || cascadesFrom('teams', name), 'is not deleted with its team');
    check(erasure.team !== 'unrelated' || !columns.includes('team_id'), 'belongs to a team');
    check(erasure.account !== 'cascade' || cascadesFrom('users', name), 'is not erased with an account');
    check(
      erasure.account !== 'unrelated' || !columns.some((each) => /^(?:user|actor)_id$/.test(each)),
      'names a user',
    );
  }
  return problems;
}

test('every table is declared by a feature, with true rules for export, erasure and secrets', async () => {
  expect(await findProblems(TABLES)).toEqual([]);
});

test('a new table is reported until it has such rules', async () => {
  await copper.database.query(
    'CREATE TABLE examples (team_id uuid, id uuid, encrypted_text text, PRIMARY KEY (team_id, id))',
  );
  const examples = {
    primaryKey: ['team_id', 'id'],
    export: { list: 'examples', columns: ['encrypted_text'] },
    erasure: { team: 'cascade', account: 'unrelated' },
  };
  const undeclared = await findProblems(TABLES);
  const declaredWrongly = await findProblems({ ...TABLES, examples });
  await copper.database.query('DROP TABLE examples');

  expect(undeclared).toEqual(['examples declares no export rule', 'examples declares no erasure rule']);
  expect(declaredWrongly).toEqual([
    'examples does not declare encrypted_text as a secret',
    'examples exports encrypted_text',
    'examples must export id',
    'examples is not deleted with its team',
  ]);
});

async function tablesHolding(text) {
  await until(async () => (await copper.dump()).outgoing_mails === null);
  return Object.entries(await copper.dump()).flatMap(([name, rows]) => (rows?.includes(text) ? [name] : []));
}

test("a deleted account leaves no address, and its id only where a table's rule says so", async () => {
  const { team } = await createTenant(copper);
  await copper.invite(await copper.signUp(), 'viewer', team.login.email);
  await copper.codeFor(team.login.email);
  await team.root.ok('delete', '/account', { currentPassword: team.login.password });

  expect(await tablesHolding(team.login.email)).toEqual([]);
  const withId = await tablesHolding(team.user.id);
  expect(withId.filter((name) => typeof TABLES[name].erasure.account === 'string')).toEqual([]);
});
