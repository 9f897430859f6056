import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { whereSite } from '../../platform/database/sql.js';
import type { PersonTagDto } from './person-tag.dto.js';

export function listPersonTags(db: Tx, site: SiteRef, after: string, limit: number): Promise<PersonTagDto[]> {
  return db.$queryRaw`
    SELECT tag, count(*)::integer AS people FROM people, unnest(tags) AS tag
    WHERE ${whereSite(site)} AND tag > ${after} GROUP BY tag ORDER BY tag LIMIT ${limit}`;
}

/** Gives the number of people who had the tag. Someone who has both tags keeps one. */
export function replacePersonTag(
  tx: Tx,
  site: SiteRef,
  tag: string,
  to: string | null,
  now: Date,
): Promise<number> {
  return tx.$executeRaw`
    UPDATE people SET version = version + 1, updated_at = ${now}, tags = CASE
      WHEN ${to}::text IS NULL OR (${to}::text <> ${tag} AND ${to}::text = ANY(tags)) THEN array_remove(tags, ${tag})
      ELSE array_replace(tags, ${tag}, ${to}::text) END
    WHERE ${whereSite(site)} AND tags @> ARRAY[${tag}]::text[]`;
}
