import { PrismaPg } from '@prisma/adapter-pg';
import {
  type ArgType,
  type ColumnType,
  ColumnTypeEnum,
  type SqlDriverAdapterFactory,
  type SqlQuery,
  type SqlQueryable,
  type Transaction,
} from '@prisma/driver-adapter-utils';
import type pg from 'pg';
import { type SendStatement, statementNameOf } from './direct-query.js';
import { currentSchema } from './schema.js';

/** Leaves it to `pg` to convert the value. */
const ANY_ARGUMENT: ArgType = { scalarType: 'unknown', arity: 'scalar' };

/**
 * Prisma's adapter for `pg`, which also reports each transaction that Prisma starts, so that direct queries can join it.
 * `onTransaction` is called in the async context of the code that asked for the transaction.
 */
export function createDriverAdapter(
  pool: pg.Pool,
  onTransaction: (send: SendStatement) => void,
): SqlDriverAdapterFactory {
  const factory = new PrismaPg(pool, {
    disposeExternalPool: true,
    statementNameGenerator: ({ sql }) => statementNameOf(sql),
  });
  const { provider, adapterName } = factory;
  return {
    provider,
    adapterName,
    async connect() {
      // Prisma writes a schema's name into each statement, and ignores the search path.
      const schemaName = (await currentSchema(pool)) ?? undefined;
      const adapter = forgetArguments(await factory.connect());
      return {
        provider,
        adapterName,
        queryRaw: (query) => adapter.queryRaw(query),
        executeRaw: (query) => adapter.executeRaw(query),
        executeScript: (script) => adapter.executeScript(script),
        getConnectionInfo: () => ({ ...adapter.getConnectionInfo(), schemaName }),
        dispose: () => adapter.dispose(),
        async startTransaction(isolationLevel) {
          const transaction = forgetArguments(oneAtATime(await adapter.startTransaction(isolationLevel)));
          onTransaction(sendThroughTransaction(transaction));
          return transaction;
        },
      };
    },
  };
}

/** Prisma loads a query's relations all at once, but `pg` is dropping support for that on one connection. */
function oneAtATime(transaction: Transaction): Transaction {
  let last: Promise<unknown> = Promise.resolve();
  const send = transaction.queryRaw.bind(transaction);
  return Object.assign(transaction, {
    queryRaw(query: SqlQuery) {
      const result = last.then(() => send(query));
      // The chain keeps neither a failure nor the rows.
      last = result.then(
        () => undefined,
        () => undefined,
      );
      return result;
    },
  });
}

/** Prisma keeps its last 100 queries for debugging, which with their arguments could be hundreds of megabytes. */
function forgetArguments<Queryable extends SqlQueryable>(queryable: Queryable): Queryable {
  const forgetting =
    <Result>(send: (query: SqlQuery) => Promise<Result>) =>
    (query: SqlQuery) => {
      const copy = { ...query };
      return send(copy).finally(() => (copy.args = []));
    };
  return Object.assign(queryable, {
    queryRaw: forgetting(queryable.queryRaw.bind(queryable)),
    executeRaw: forgetting(queryable.executeRaw.bind(queryable)),
  });
}

export function sendThroughPool(pool: pg.Pool): SendStatement {
  return async ({ text, values }) =>
    (await pool.query<object>({ name: statementNameOf(text), text, values })).rows;
}

function sendThroughTransaction(transaction: Transaction): SendStatement {
  return async ({ text, values }) => {
    const { columnNames, columnTypes, rows } = await transaction.queryRaw({
      sql: text,
      args: values,
      argTypes: values.map(() => ANY_ARGUMENT),
    });
    return rows.map((cells) =>
      Object.fromEntries(
        columnNames.map((name, index) => [name, parseCell(cells[index], columnTypes[index])]),
      ),
    );
  };
}

/** The adapter leaves times and JSON as text. */
function parseCell(cell: unknown, type: ColumnType | undefined): unknown {
  if (typeof cell !== 'string') return cell;
  if (type === ColumnTypeEnum.DateTime) return new Date(cell);
  return type === ColumnTypeEnum.Json ? JSON.parse(cell) : cell;
}
