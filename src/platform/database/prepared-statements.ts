import { Prisma } from './generated/client.js';

const names = new Map<string, string>();

/**
 * Marks a statement to be parsed once on each connection and then kept. Use it on paths that `npm run bench` measures,
 * and only for a statement whose text does not vary with its input.
 */
export function prepared(statement: Prisma.Sql): Prisma.Sql {
  if (!names.has(statement.text)) names.set(statement.text, `copper_${names.size}`);
  return statement;
}

/** The empty name is Postgres's unnamed statement, which is not kept. */
export const statementNameOf = (text: string): string => names.get(text) ?? '';
