import pg from 'pg';
import { OperatorError } from '../operator-error.js';
import { HISTORY_TABLE, lockMigrations, readMigrations } from './migration-history.js';
import { currentSchema, schemaNamedIn } from './schema.js';

/** Version 0.1.0 had this many migrations. It ignored `?schema=`, and kept its tables in `public`. */
const MIGRATIONS_OF_0_1_0 = 2;

const OWN_SCHEMA_ADVICE =
  'Give Copper a database of its own, or a schema: add ?schema=copper to DATABASE_URL.';

/** Locks the migration history until the connection closes. It creates the schema if need be. */
export async function prepareSchema(client: pg.ClientBase, databaseUrl: string): Promise<void> {
  await lockMigrations(client);
  await checkNamedSchema(client, databaseUrl);
  if (!(await currentSchema(client))) await createSchema(client, schemaNamedIn(databaseUrl));
  const schema = await currentSchema(client);
  // Prisma puts the name into its statements without escaping it.
  if (schema?.includes('"'))
    throw new OperatorError("Copper's schema cannot have a double quote in its name.");
  const names = await migrationsIn(client, schema);
  if (names.length > 0 && !(await areCoppers(names))) {
    throw new OperatorError(
      `The table ${HISTORY_TABLE} holds the migrations of another program, such as ${names[0]}. ${OWN_SCHEMA_ADVICE}`,
    );
  }
}

/** Refuses an empty schema while the data that this URL led to in 0.1.0 may be in another. */
export async function checkNamedSchema(client: pg.ClientBase, databaseUrl: string): Promise<void> {
  const schema = schemaNamedIn(databaseUrl);
  if (!schema || (await migrationsIn(client, schema)).length > 0) return;
  const inPublic = await migrationsIn(client, 'public');
  if (inPublic.length > MIGRATIONS_OF_0_1_0 || !(await areCoppers(inPublic))) return;
  throw new OperatorError(
    `DATABASE_URL names the schema ${schema}, but Copper's data is in the schema public, because version 0.1.0 ignored ?schema=. Nothing was changed. Remove schema= from DATABASE_URL to go on with that data. For a second installation in this database, upgrade the first one before.`,
  );
}

/** Gives the error in the operator's terms, if it comes from how the database is set up. */
export function explainSetupFailure(error: unknown): unknown {
  if (!(error instanceof pg.DatabaseError)) return error;
  switch (error.code) {
    case '42501':
      return new OperatorError(
        `The database user lacks a right (${error.message}). It needs USAGE and CREATE on Copper's schema, and must own Copper's tables. To create that schema, it needs CREATE on the database.`,
      );
    case '42P07':
    case '42710':
      return new OperatorError(
        `Another program uses a name that Copper needs (${error.message}). ${OWN_SCHEMA_ADVICE}`,
      );
    case '25006':
      return new OperatorError(
        'DATABASE_URL names a read-only database, such as a replica. Name the primary.',
      );
    default:
      return error;
  }
}

async function createSchema(client: pg.ClientBase, schema: string | null): Promise<void> {
  if (schema) {
    const { rowCount } = await client.query('SELECT FROM pg_namespace WHERE nspname = $1::name', [schema]);
    if (rowCount === 0) return void (await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`));
  }
  const { rows } = await client.query<{ search_path: string }>('SHOW search_path');
  throw new OperatorError(
    `No schema on the search_path (${rows[0]?.search_path}) exists that the database user has the right to use. Create it, and grant the user USAGE and CREATE on it.`,
  );
}

async function areCoppers(names: string[]): Promise<boolean> {
  const [first] = await readMigrations();
  return names.some((name) => name === first?.name);
}

/** Empty if the schema has no history that this user can read. */
async function migrationsIn(client: pg.ClientBase, schema: string | null): Promise<string[]> {
  const { rows: tables } = await client.query<{ name: string }>(
    `SELECT format('%I.%I', nspname, relname) AS name FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
     WHERE nspname = $1::name AND relname = $2
       AND has_schema_privilege(relnamespace, 'USAGE') AND has_table_privilege(pg_class.oid, 'SELECT')`,
    [schema, HISTORY_TABLE],
  );
  if (!tables[0]) return [];
  const { rows } = await client.query<{ name: string }>(
    `SELECT migration_name AS name FROM ${tables[0].name}`,
  );
  return rows.map(({ name }) => name);
}
