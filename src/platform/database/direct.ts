// Tagged SQL straight to `pg`, for the paths that `npm run bench` measures. `$queryRaw` copies each value through JSON
// and converts each cell twice. Values follow pg's rules here: a date column needs `to_char`, and a bigint is text.
import type pg from 'pg';
import type { Prisma } from './generated/client.js';

type Tx = Prisma.TransactionClient;

const connections = new WeakMap<Tx, pg.Pool | pg.PoolClient>();
const statementNames = new Map<string, string>();

/** Says where the statements for `tx` go, until the function that it gives is called. */
export function connect(tx: Tx, connection: pg.Pool | pg.PoolClient): () => void {
  connections.set(tx, connection);
  return () => connections.delete(tx);
}

/** Planned for its values each time, as a list with filters needs. */
export function queryDirect<Row>(tx: Tx, { text, values }: Prisma.Sql): Promise<Row[]> {
  return query(tx, { text, values });
}

/** Planned once on each connection, and kept. So its text must be one of a fixed few, and name its columns. */
export function queryPrepared<Row>(tx: Tx, { text, values }: Prisma.Sql): Promise<Row[]> {
  let name = statementNames.get(text);
  if (!name) statementNames.set(text, (name = `copper_${statementNames.size}`));
  return query(tx, { name, text, values });
}

async function query<Row>(tx: Tx, statement: pg.QueryConfig): Promise<Row[]> {
  const connection = connections.get(tx);
  if (!connection)
    throw new Error('This needs the Database, or an open transaction from Database.transaction.');
  return (await connection.query(statement)).rows as Row[];
}
