import { isObject } from '../../format/text/json.js';
import { Prisma } from './database.js';

const hasCode = (error: unknown, ...codes: string[]) =>
  error instanceof Prisma.PrismaClientKnownRequestError && codes.includes(error.code);

/** The row, or the parent of a new row, was deleted by another request meanwhile. */
export const isRowGone = (error: unknown): boolean => hasCode(error, 'P2003', 'P2025');

export const isDuplicate = (error: unknown): boolean => hasCode(error, 'P2002');

/** Prisma's client, its adapter and pg each put Postgres's own code in another place. */
export function postgresCodeOf(error: unknown): unknown {
  if (error instanceof Prisma.PrismaClientKnownRequestError)
    return postgresCodeOf(error.meta?.driverAdapterError);
  if (!(error instanceof Error)) return undefined;
  return isObject(error.cause) ? error.cause.originalCode : Reflect.get(error, 'code');
}

export const isDiskFull = (error: unknown): boolean => postgresCodeOf(error) === '53100';

/** Prisma and pg wrap connection errors in several ways, and only the message text is common to all of them. */
const UNREACHABLE =
  /ECONNREFUSED|ECONNRESET|Can't reach database|DatabaseNotReachable|ConnectionClosed|SocketTimeout|Connection terminated|closed the connection|not queryable|timeout exceeded when trying to connect|terminating connection|database system is|not currently accepting|Unable to start a transaction/;

export function isDatabaseUnavailable(error: unknown): boolean {
  if (hasCode(error, 'P1001', 'P1002', 'P1008', 'P1017', 'P2024', 'P2037', 'ECONNREFUSED')) return true;
  return error instanceof Error && UNREACHABLE.test(error.message);
}
