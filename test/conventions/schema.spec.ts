import { useCopper } from '../support/copper.js';

const copper = useCopper();

const columnsLike = async (pattern) => {
  const query =
    "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = 'public' AND column_name LIKE $1";
  return (await copper.database.query(query, [pattern]))
    .map((row) => [row.table_name, row.column_name])
    .sort();
};

test('`copper secrets rotate` covers every encrypted column', async () => {
  const { SECRET_COLUMNS } = await importBuilt('secret-columns');
  expect(SECRET_COLUMNS.map(({ table, column }) => [table, column]).sort()).toEqual(
    await columnsLike('encrypted%'),
  );
});

test("a team's export covers every table of team data", async () => {
  const { EXPORTED_TABLES } = await importBuilt('teams/export/exported-tables');
  const exported = Object.values(EXPORTED_TABLES).map(({ table }) => table);
  expect(
    (await columnsLike('team\\_id')).map(([table]) => table).filter((table) => !exported.includes(table)),
  ).toEqual(['idempotency_keys']);
});
