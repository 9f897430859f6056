import type { Prisma } from '../database/generated/client.js';

/** Every declared table is backed up. Its names are put into SQL as they are, so they must never come from input. */
export interface TableDeclaration {
  primaryKey: readonly string[];
  export: TableExport | { omitted: string };
  erasure: ErasureRule;
  /** Required for a table with the column `person_id`. */
  person?: PersonRule;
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
  /** Where a row can be large, SQL for about how many bytes the row `exported` has. Fewer are then read at a time. */
  size?: string;
}

/** A value that is not exported as it is stored. */
export interface DerivedColumn {
  name: string;
  /** The column to read, if that is not `name`. */
  column?: string;
  /** Reads the column from the row of another table whose `id` is in the column `by`, within the team if `inTeam`. */
  from?: { table: string; by: string; inTeam?: boolean };
  /** A Postgres type. The driver can read an array of an enum only as `text[]`. */
  cast?: string;
  /** It may give a promise. */
  convert?: (stored: unknown) => unknown;
}

/** What becomes of a table's rows when their team, or the account of a user whom they name, is deleted. */
export interface ErasureRule {
  /** `cascade`: foreign keys delete the rows. `unrelated`: they do not belong to a team. A function runs last. */
  team: 'cascade' | 'unrelated' | ((tx: Prisma.TransactionClient, teamId: string) => Promise<unknown>);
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

/** What becomes of a person's rows when that person is merged into another, or erased. */
export interface PersonRule {
  /** Columns for whose values a person may have only one row each. A merge keeps the row of the person who stays. */
  oncePer?: readonly string[];
  /** Runs first in the erasing transaction. A foreign key then deletes the rows that still name the person. */
  beforeErasure?: (tx: Prisma.TransactionClient, person: ErasedPerson) => Promise<unknown>;
}

export interface ErasedPerson {
  teamId: string;
  siteId: string;
  id: string;
  /** Their address, and the earlier ones that they had proved and no other person has now. In lower case. */
  addresses: string[];
}

/** How a row names its person in a team's export. Programs written for 0.1.0 know people by `visitorKey`. */
export const PERSON_COLUMNS = [
  'person_id',
  { name: 'visitor_key', from: { table: 'people', by: 'person_id', inTeam: true } },
] as const;

/** The rule for a team's data that names no user. */
export const ERASED_WITH_TEAM: ErasureRule = { team: 'cascade', account: 'unrelated' };

/** The rule for a team's data that records who did something in `actor_id`. */
export const ERASED_WITH_TEAM_KEEPING_ACTOR: ErasureRule = {
  team: 'cascade',
  account: { retained: "Only the user's id stays, and it leads to no name once the account is deleted." },
};
