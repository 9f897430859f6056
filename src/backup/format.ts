// A backup is gzipped lines: a header in JSON, and then the rows of each table that it lists, in Postgres's COPY text
// format, each table ended by END_OF_TABLE. It is thus independent of the platform and of Postgres's version.
import { z } from 'zod';
import { SECRETS } from '../platform/secrets/secrets-file.js';

export const FORMAT = 'copper-backup';
export const FORMAT_VERSION = 1;

/** COPY escapes a backslash in data, so no row looks like this. */
export const END_OF_TABLE = '\\.';

export interface BackupOptions {
  passphrase?: string;
  signal?: AbortSignal;
}

export const HEADER = z.object({
  format: z.literal(FORMAT),
  version: z.literal(FORMAT_VERSION),
  copperVersion: z.string(),
  createdAt: z.iso.datetime(),
  encryptionKeys: SECRETS.shape.encryptionKeys,
  jwtSecret: SECRETS.shape.jwtSecret,
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })),
  /** Each table comes after the tables that it references. */
  tables: z.array(
    z.object({
      name: z.string(),
      columns: z.array(z.string()),
      /** For a table that is partitioned by month, the months whose partitions must be made before its rows are loaded. */
      months: z.array(z.string().regex(/^\d{4}-\d\d$/)).optional(),
    }),
  ),
});

export type Header = z.output<typeof HEADER>;
export type Table = Header['tables'][number];
