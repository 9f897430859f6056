import { useCopper } from './support/copper.js';

const copper = useCopper();
const [{ queryPrepared }, { sql }] = await Promise.all(
  ['platform/database/direct', 'platform/database/sql'].map(importBuilt),
);
const database = () => copper.service('platform/database/database', 'Database');

test('direct statements run in the transaction that they are given, also with many at once', async () => {
  const db = await database();
  await copper.database.query('CREATE TABLE notes (number integer)');
  const numbers = Array.from({ length: 40 }, (_, number) => number);
  await Promise.allSettled(
    numbers.map((number) =>
      db.transaction(async (tx) => {
        await queryPrepared(tx, sql`INSERT INTO notes VALUES (${number})`);
        const [{ count }] = await tx.$queryRaw`SELECT count(*)::integer FROM notes WHERE number = ${number}`;
        if (count !== 1 || number % 2) throw new Error('Roll back');
      }),
    ),
  );
  const kept = await copper.database.query('SELECT number FROM notes ORDER BY 1');
  expect(kept.map(({ number }) => number)).toEqual(numbers.filter((number) => number % 2 === 0));
});

test('a transaction that has ended takes none, since its connection may be another one’s by then', async () => {
  let ended;
  await (await database()).transaction(async (tx) => void (ended = tx));
  await expect(queryPrepared(ended, sql`SELECT 1`)).rejects.toThrow('open transaction');
});
