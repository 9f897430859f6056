import { useCopper } from '../support/copper.js';

const copper = useCopper();
const { queryDirect, queryPrepared } = await importBuilt('platform/database/direct-query');
const { sql } = await importBuilt('platform/database/sql');
const database = () => copper.service('platform/database/database', 'Database');

test('a transaction that is opened inside another joins it, also with many at once', async () => {
  const db = await database();
  await copper.database.query('CREATE TABLE examples (number integer)');
  const numbers = Array.from({ length: 40 }, (_, number) => number);
  await Promise.allSettled(
    numbers.map((number) =>
      db.transaction(async () => {
        await db.transaction((tx) => queryPrepared(tx, sql`INSERT INTO examples VALUES (${number})`));
        if (number % 2) throw new Error('Roll back');
      }),
    ),
  );

  const kept = await copper.database.query('SELECT number FROM examples ORDER BY 1');
  expect(kept.map(({ number }) => number)).toEqual(numbers.filter((number) => number % 2 === 0));
});

test('a connection keeps only the statements of queryPrepared', async () => {
  const kept = await (
    await database()
  ).transaction(async (tx) => {
    await queryPrepared(tx, sql`SELECT 'marked'`);
    await queryDirect(tx, sql`SELECT 'unmarked'`);
    return tx.$queryRaw`SELECT statement FROM pg_prepared_statements WHERE statement LIKE '%marked%'`;
  });

  expect(kept).toEqual([{ statement: "SELECT 'marked'" }]);
});

test('a direct query runs in the same transaction as Prisma, also with many at once', async () => {
  const db = await database();
  const transactionId = sql`SELECT pg_current_xact_id()::text AS id`;

  const pairs = await Promise.all(
    Array.from({ length: 40 }, () =>
      db.transaction(async (tx) => [
        (await tx.$queryRaw(transactionId))[0].id,
        (await queryDirect(tx, transactionId))[0].id,
      ]),
    ),
  );

  expect(pairs.map(([, direct]) => direct)).toEqual(pairs.map(([prisma]) => prisma));
  expect(new Set(pairs.flat()).size).toBe(40);
});

test('a direct query is refused once its transaction has ended', async () => {
  const db = await database();
  const { tx } = await db.transaction(async (tx) => ({ tx }));

  await expect(queryDirect(tx, sql`SELECT 1`)).rejects.toThrow('an open transaction');
});

test('a direct query gives the same values inside and outside a transaction', async () => {
  const db = await database();
  const time = new Date('2026-03-29T01:30:00.123Z');
  const list = ['a "b"', 'c,\\d', 'NULL'];
  const statement = sql`
    SELECT ${time}::timestamptz AS time, ${'{"a":[1,null]}'}::jsonb AS object, ${'"2026"'}::json AS string,
      ${list}::text[] AS list, encode(${Buffer.from([0, 255])}::bytea, 'hex') AS bytes, 'urgent'::work_priority AS priority,
      1.5::float8 AS float, 7 AS integer, 7::bigint AS big, true AS flag, NULL::timestamptz AS never`;

  const outside = await queryDirect(db, statement);
  const inside = await db.transaction((tx) => queryDirect(tx, statement));

  const row = {
    time,
    object: { a: [1, null] },
    string: '2026',
    list,
    bytes: '00ff',
    priority: 'urgent',
    float: 1.5,
    integer: 7,
    big: '7',
    flag: true,
    never: null,
  };
  expect(outside).toEqual([row]);
  expect(inside).toEqual([row]);
});

test('a connection that is lost under a direct query counts as the database being unavailable', async () => {
  const { isDatabaseUnavailable } = await importBuilt('platform/database/errors');
  const db = await database();
  const failureOf = (statement) => db.transaction((tx) => queryDirect(tx, statement)).catch((error) => error);

  expect(isDatabaseUnavailable(await failureOf(sql`SELECT pg_terminate_backend(pg_backend_pid())`))).toBe(
    true,
  );
  expect(isDatabaseUnavailable(await failureOf(sql`SELECT 1 / 0`))).toBe(false);
});

test('work that outlives its transaction does not start another', async () => {
  const db = await database();
  let end;
  const ended = new Promise((resolve) => (end = resolve));
  const { late } = await db.transaction(async () => ({
    late: ended.then(() => db.transaction(async () => 1)),
  }));
  end();

  await expect(late).rejects.toThrow('has ended');
});

test("Prisma's list of recent queries does not keep their arguments", async () => {
  const { getLogs } = await importNative('@prisma/debug');
  const db = await database();
  await db.transaction((tx) => queryDirect(tx, sql`SELECT ${'an argument'}::text AS recent`));

  expect(getLogs(1e6)).toContain('AS recent');
  expect(getLogs(1e6)).not.toContain('an argument');
});

test("a team's waiting transactions leave connections for other teams", async () => {
  const db = await database();
  let end;
  const ended = new Promise((resolve) => (end = resolve));
  const waiting = Array.from({ length: 30 }, () => db.teamTransaction({ teamId: 'a' }, () => ended));

  expect(await db.teamTransaction({ teamId: 'b' }, async () => 'done')).toBe('done');
  end();
  await Promise.all(waiting);
});

test('a snapshot does not see what is committed while it is read', async () => {
  const db = await database();
  await copper.database.query('CREATE TABLE later_examples (number integer)');
  const rows = await db.readSnapshot(async (tx) => {
    await queryDirect(tx, sql`SELECT * FROM later_examples`);
    await copper.database.query('INSERT INTO later_examples VALUES (1)');
    return queryDirect(tx, sql`SELECT * FROM later_examples`);
  });

  expect(rows).toEqual([]);
});
