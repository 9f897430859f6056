import pg from 'pg';

/** The schema that a URL names in Prisma's way, as `?schema=name`. `pg` itself ignores that parameter. */
export function schemaNamedIn(databaseUrl: string): string | null {
  return new URLSearchParams(databaseUrl.split('?')[1]).get('schema') || null;
}

/**
 * A statement that leaves only Copper's schema on the search path: the one that the URL names, or else the first that
 * exists. No statement can then reach another program's table of the same name.
 */
export function selectingSchema(databaseUrl: string): string {
  const schema = schemaNamedIn(databaseUrl);
  return schema
    ? `SET search_path = ${pg.escapeIdentifier(schema)}`
    : "SELECT set_config('search_path', quote_ident(current_schema()), false) WHERE current_schema() IS NOT NULL";
}

/** `null` if the schema does not exist, or the user may not use it. */
export async function currentSchema(client: Pick<pg.Pool, 'query'>): Promise<string | null> {
  const { rows } = await client.query<{ name: string | null }>('SELECT current_schema() AS name');
  return rows[0]?.name ?? null;
}
