import { useCopper } from '../support/copper.js';

const copper = useCopper();
const { prepared } = await importBuilt('platform/database/prepared-statements');
const { sql } = await importBuilt('platform/database/sql');
const database = () => copper.service('platform/database/database', 'Database');

test('a transaction that is opened inside another joins it, also with many at once', async () => {
  const db = await database();
  await copper.database.query('CREATE TABLE notes (number integer)');
  const numbers = Array.from({ length: 40 }, (_, number) => number);
  await Promise.allSettled(
    numbers.map((number) =>
      db.transaction(async () => {
        await db.transaction((tx) => tx.$executeRaw(prepared(sql`INSERT INTO notes VALUES (${number})`)));
        if (number % 2) throw new Error('Roll back');
      }),
    ),
  );

  const kept = await copper.database.query('SELECT number FROM notes ORDER BY 1');
  expect(kept.map(({ number }) => number)).toEqual(numbers.filter((number) => number % 2 === 0));
});

test('a connection keeps only the statements that are marked as prepared', async () => {
  const kept = await (
    await database()
  ).transaction(async (tx) => {
    await tx.$executeRaw(prepared(sql`SELECT 'marked'`));
    await tx.$executeRaw(sql`SELECT 'unmarked'`);
    return tx.$queryRaw`SELECT statement FROM pg_prepared_statements WHERE statement LIKE '%marked%'`;
  });

  expect(kept).toEqual([{ statement: "SELECT 'marked'" }]);
});
