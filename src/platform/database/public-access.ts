// Supabase and Neon serve a database's tables over HTTP, and grant each new table to the roles that those requests run
// as. Copper takes that back from its own objects, in the transaction that creates them. Default privileges stay as
// they are, because other programs in the schema rely on them.
import type pg from 'pg';
import { OperatorError } from '../operator-error.js';
import { functionsOf, HISTORY_TABLE, type Migration, tablesOf } from './migration-history.js';

/** Supabase has the first three. Neon has `authenticated` and `anonymous`. */
const API_ROLES = ['anon', 'authenticated', 'service_role', 'anonymous'];

/** Names in the current schema. A table stands for its partitions and sequences too. */
export interface OwnObjects {
  tables: string[];
  functions: string[];
}

/** One way in which an API role, or every role, can use an object. The names are quoted for SQL. */
interface Access {
  kind: 'TABLE' | 'SEQUENCE' | 'FUNCTION';
  object: string;
  owner: string;
  role: string;
  /** The role that has the right: `role` itself, or one that it is a member of. */
  holder: string;
  /** `null` if the holder needs no grant. */
  grantor: string | null;
  mayRevoke: boolean;
}

export const objectsOf = (applied: Migration[]): OwnObjects => ({
  tables: [HISTORY_TABLE, ...tablesOf(applied)],
  functions: functionsOf(applied),
});

/** Throws an `OperatorError` if an API role has access that Copper cannot take away. Other roles keep their grants. */
export async function revokePublicAccess(client: pg.ClientBase, objects: OwnObjects): Promise<void> {
  const found = await findAccess(client, objects);
  if (found.length === 0) return;
  const revocable = found.filter(({ mayRevoke }) => mayRevoke);
  for (const kind of new Set(revocable.map(({ kind }) => kind))) {
    const ofKind = revocable.filter((access) => access.kind === kind);
    const listOf = (key: 'object' | 'role') => [...new Set(ofKind.map((access) => access[key]))].join(', ');
    await client.query(`REVOKE ALL ON ${kind} ${listOf('object')} FROM ${listOf('role')} CASCADE`);
  }
  const [left] = await findAccess(client, objects);
  if (left) throw new OperatorError(explain(left));
}

function explain(access: Access): string {
  const { kind, object, role } = access;
  const who = role === 'PUBLIC' ? 'Every role (PUBLIC)' : `The role ${role}`;
  return `${who} has access to Copper's ${kind.toLowerCase()} ${object}, which a data API such as Supabase's or Neon's would serve over HTTP. ${adviceFor(access)}`;
}

function adviceFor({ kind, object, owner, role, holder, grantor }: Access): string {
  if (holder !== role)
    return `It is a member of ${holder}, directly or through another role. End that membership, for example with: REVOKE ${holder} FROM ${role}`;
  if (!grantor)
    return 'It is the owner or a superuser. Give Copper a database user of its own that owns its tables, and take any superuser right from this role.';
  const revoke = `REVOKE ALL ON ${kind} ${object} FROM ${role}`;
  return grantor === owner
    ? `Only the owner can revoke that. Make Copper's database user the owner, or run as ${owner}: ${revoke}`
    : `Only ${grantor}, who has granted that, can revoke it. Run as ${grantor}: ${revoke}`;
}

async function findAccess(client: pg.ClientBase, { tables, functions }: OwnObjects): Promise<Access[]> {
  const { rows } = await client.query<Access>(
    `WITH named AS (
       SELECT oid FROM pg_class
       WHERE relnamespace = quote_ident(current_schema())::regnamespace AND relname = ANY($1::name[])
     ), relations AS (
       SELECT oid FROM named
       UNION SELECT inhrelid FROM pg_inherits JOIN named ON oid = inhparent
       UNION SELECT seqrelid FROM pg_sequence JOIN pg_depend ON (classid, objid) = ('pg_class'::regclass, seqrelid)
         JOIN named ON (refclassid, refobjid) = ('pg_class'::regclass, named.oid)
     ), objects(kind, object, owner, acl) AS (
       SELECT CASE relkind WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END, oid::regclass::text, relowner, acl
       FROM relations JOIN pg_class USING (oid), LATERAL (
         SELECT relacl UNION ALL SELECT attacl FROM pg_attribute WHERE attrelid = oid AND attacl IS NOT NULL AND NOT attisdropped
       ) of_table_and_columns(acl)
       UNION ALL
       SELECT 'FUNCTION', oid::regprocedure::text, proowner, coalesce(proacl, acldefault('f', proowner)) FROM pg_proc
       WHERE pronamespace = quote_ident(current_schema())::regnamespace AND proname = ANY($2::name[])
     ), memberships(role, holder, needs_no_grant) AS (
       SELECT 0::oid, 0::oid, false
       UNION ALL
       SELECT api.oid, other.oid, other.rolsuper OR other.rolname IN ('pg_read_all_data', 'pg_write_all_data')
       FROM pg_roles api JOIN pg_roles other ON other.oid = api.oid OR (NOT api.rolsuper AND pg_has_role(api.oid, other.oid, 'MEMBER'))
       WHERE api.rolname = ANY($3::name[])
     ), accesses AS (
       SELECT kind, object, owner, role, holder, grantor
       FROM objects, aclexplode(acl), memberships WHERE holder = grantee AND holder <> owner
       UNION
       SELECT kind, object, owner, role, holder, NULL FROM objects, memberships WHERE holder = owner OR needs_no_grant
     )
     SELECT kind, object, owner::regrole::text, grantor::regrole::text,
       coalesce(nullif(role, 0)::regrole::text, 'PUBLIC') AS role,
       coalesce(nullif(holder, 0)::regrole::text, 'PUBLIC') AS holder,
       role = holder AND grantor IS NOT DISTINCT FROM owner AND pg_has_role(owner, 'USAGE') AS "mayRevoke"
     FROM accesses ORDER BY kind DESC, object, role`,
    [tables, functions, API_ROLES],
  );
  return rows;
}
