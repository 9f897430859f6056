import { KIB } from '../format/limits.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Row, Tx } from '../platform/database/database.js';
import { queryDirect } from '../platform/database/direct-query.js';
import { sql } from '../platform/database/sql.js';
import type { UploadDto } from './upload.dto.js';

export type UploadKey = Pick<Row.Upload, 'teamId' | 'id'>;

export interface FileContent {
  mediaType: string;
  content: Buffer;
}

/** By default `strip_at` marks a row, because a process of an earlier release may still store images during an upgrade. */
export async function insertUpload(
  tx: Tx,
  site: SiteRef,
  upload: UploadDto & Pick<Row.Upload, 'personId' | 'expiresAt' | 'createdAt'>,
  content: Buffer,
): Promise<void> {
  const { id, personId, name, mediaType, size, expiresAt, createdAt } = upload;
  await queryDirect(
    tx,
    sql`
    INSERT INTO uploads (team_id, site_id, id, person_id, name, media_type, size, content, strip_at, expires_at, created_at)
    VALUES (${site.teamId}::uuid, ${site.siteId}::uuid, ${id}::uuid, ${personId}::uuid, ${name}, ${mediaType}, ${size}, ${content}, NULL, ${expiresAt}, ${createdAt})`,
  );
}

/** Only the first of two processes changes the row. The second may have read parts of both versions. */
export async function replaceMarkedContent(
  db: Tx,
  { teamId, id }: UploadKey,
  { mediaType, content }: FileContent,
): Promise<void> {
  await queryDirect(
    db,
    sql`
    UPDATE uploads SET media_type = ${mediaType}, size = ${content.length}, content = ${content}, strip_at = NULL
    WHERE team_id = ${teamId}::uuid AND id = ${id}::uuid AND strip_at IS NOT NULL`,
  );
}

const CHUNK_BYTES = 256 * KIB;

/** Reads a part at a time, so that a slow client holds neither a connection nor the whole file. */
export async function* readContent(
  db: Tx,
  { teamId, id, size }: Pick<Row.Upload, 'teamId' | 'id' | 'size'>,
): AsyncGenerator<Buffer> {
  for (let start = 0; start < size; start += CHUNK_BYTES) {
    const [row] = await queryDirect<{ part: Buffer }>(
      db,
      sql`SELECT substring(content FROM ${start + 1}::integer FOR ${CHUNK_BYTES}::integer) AS part FROM uploads WHERE team_id = ${teamId}::uuid AND id = ${id}::uuid`,
    );
    if (!row) throw new Error('The upload was deleted while it was being sent.');
    yield row.part;
  }
}
