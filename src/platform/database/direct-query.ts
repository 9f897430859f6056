// Raw SQL that bypasses Prisma's client, for the paths that `npm run bench` measures. `$queryRaw` copies every value
// through JSON and converts every cell twice, which costs a site's first sync about 3 ms.
import type { Prisma } from './generated/client.js';

type Tx = Prisma.TransactionClient;

/** Sends a statement to Postgres, and gives its rows. */
export type SendStatement = (statement: Prisma.Sql) => Promise<unknown[]>;

const senders = new WeakMap<Tx, SendStatement>();
const statementNames = new Map<string, string>();

/** Makes the direct queries of `tx` go through `send`, until the returned function is called. */
export function routeDirectQueries(tx: Tx, send: SendStatement): () => void {
  senders.set(tx, send);
  return () => senders.delete(tx);
}

/** Like `$queryRaw`, except that a bigint arrives as text, and a `date` column must be selected with `to_char`. */
export async function queryDirect<Row>(tx: Tx, statement: Prisma.Sql): Promise<Row[]> {
  const send = senders.get(tx);
  if (!send) throw new Error('This needs the Database, or an open transaction from Database.transaction.');
  return (await send(statement)) as Row[];
}

/** Like `queryDirect`, but each connection parses the statement once and keeps it. Its text must not vary with input. */
export function queryPrepared<Row>(tx: Tx, statement: Prisma.Sql): Promise<Row[]> {
  const { text } = statement;
  if (!statementNames.has(text)) statementNames.set(text, `copper_${statementNames.size}`);
  return queryDirect(tx, statement);
}

/** The empty name is Postgres's unnamed statement, which is not kept. */
export const statementNameOf = (text: string): string => statementNames.get(text) ?? '';
