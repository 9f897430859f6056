import type { Migration } from '../platform/database/migration-history.js';

const ADDED_VALUE = /^ALTER TYPE "(\w+)" ADD VALUE ('[^']*');$/gm;
const CREATED_ENUM = /^CREATE TYPE "(\w+)" AS ENUM \((.*)\);$/gm;

/**
 * Moves each value that a later migration adds to an enum into the statement that creates the enum. A restore is one
 * transaction, and before version 17 Postgres refuses rows with a value that was added in the same one.
 */
export function withEnumsCreatedWhole(migrations: Migration[]): Migration[] {
  const added = migrations.flatMap(({ sql }) => [...sql.matchAll(ADDED_VALUE)]);
  function createWhole(_: string, name: string, values: string): string {
    const later = added.flatMap(([, type, value]) => (type === name ? [value] : []));
    return `CREATE TYPE "${name}" AS ENUM (${[values, ...later].join(', ')});`;
  }
  return migrations.map((migration) => ({
    ...migration,
    sql: migration.sql.replace(ADDED_VALUE, '').replace(CREATED_ENUM, createWhole),
  }));
}
