import type { Prisma } from '../database/generated/client.js';

/** Every declared table is backed up. Its names are put into SQL as they are, so they must never come from input. */
export interface TableDeclaration {
  primaryKey: readonly string[];
  export: TableExport | { omitted: string };
  erasure: ErasureRule;
  /**
   * For each encrypted column, the context that its values are encrypted with, given the row's primary key.
   * `copper secrets rotate` re-encrypts these columns.
   */
  secrets?: Record<string, (...primaryKey: string[]) => string>;
}

/** One list in a team's export. Columns are named one by one, so that a new secret is never exported by default. */
export interface TableExport {
  list: string;
  /** They must include the primary key, apart from `team_id`. */
  columns: ReadonlyArray<string | DerivedColumn>;
  /** Where a row can be large, an SQL expression for about how many bytes it has. Fewer rows are then read at a time. */
  size?: string;
}

/** A value that is not exported as it is stored. */
export interface DerivedColumn {
  name: string;
  /** The column to read, if that is not `name`. */
  column?: string;
  /** Reads the column from the row of another table whose `id` is in the column `by`. */
  from?: { table: string; by: string };
  /** A Postgres type. The driver can read an array of an enum only as `text[]`. */
  cast?: string;
  /** It may give a promise. */
  convert?: (stored: unknown) => unknown;
}

/** What becomes of a table's rows when their team, or the account of a user whom they name, is deleted. */
export interface ErasureRule {
  /** `cascade`: foreign keys delete the rows. `unrelated`: they do not belong to a team. */
  team: 'cascade' | 'unrelated' | Retained;
  /** `cascade`: foreign keys delete the rows or clear the reference. A function runs in the deleting transaction. */
  account:
    | 'cascade'
    | 'unrelated'
    | Retained
    | ((tx: Prisma.TransactionClient, account: ErasedAccount) => Promise<unknown>);
}

interface Retained {
  /** What stays, and for how long. */
  retained: string;
}

export interface ErasedAccount {
  id: string;
  email: string;
}

/** The rule for a team's data that names no user. */
export const ERASED_WITH_TEAM: ErasureRule = { team: 'cascade', account: 'unrelated' };

/** The rule for a team's data that records who did something in `actor_id`. */
export const ERASED_WITH_TEAM_KEEPING_ACTOR: ErasureRule = {
  team: 'cascade',
  account: { retained: "Only the user's id stays, and it leads to no name once the account is deleted." },
};
