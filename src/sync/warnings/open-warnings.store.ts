import { z } from 'zod';
import { SEVERITIES } from '../../format/findings/catalog.js';
import type { Warning } from '../../format/findings/findings.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { jsonRecord } from '../../platform/database/json-record.js';
import { pageByKey, type SortKey } from '../../platform/database/keyset.js';
import { queryPrepared } from '../../platform/database/direct-query.js';
import { allOf, whereSite, sql } from '../../platform/database/sql.js';
import type { Page } from '../../platform/http/pagination.js';
import { newId } from '../../platform/ids.js';
import type { SiteFilter } from '../../sites/site-filter.js';
import { inSites } from '../../sites/sites.store.js';
import { OpenWarningDto, WarningsQuery } from './open-warning.dto.js';

type WarningRow = Pick<OpenWarningDto, 'id' | 'siteId' | 'firstSeenAt' | 'lastSeenAt'> & { detail: Warning };

const SORTS = {
  severity: {
    column: 'severity',
    type: 'severity',
    value: z.enum(SEVERITIES),
    valueOf: (row) => row.detail.severity,
  },
} satisfies Record<string, SortKey<WarningRow>>;

/** Errors come first, and notices last. */
export function listOpenWarnings(
  db: Tx,
  sites: SiteFilter,
  { module, severity, code, limit, cursor }: WarningsQuery,
): Promise<Page<WarningRow>> {
  const matching = allOf(
    inSites(sites),
    module && sql`module = ANY(${module}::text[])`,
    severity && sql`severity = ANY(${severity}::severity[])`,
    code && sql`code = ANY(${code}::text[])`,
  );
  return pageByKey(
    SORTS,
    { limit, cursor, sort: 'severity' },
    (range, orderAndLimit) => db.$queryRaw<WarningRow[]>`
      SELECT id, site_id AS "siteId", detail, first_seen_at AS "firstSeenAt", last_reply_at AS "lastSeenAt"
      FROM open_warnings JOIN integrations USING (team_id, site_id) WHERE ${allOf(matching, range)} ${orderAndLimit}`,
  );
}

type NewWarning = Pick<Warning, 'key' | 'module' | 'severity' | 'code'> & { id: string; detail: Warning };

const NEW_WARNING = jsonRecord<NewWarning>({
  id: 'uuid',
  key: 'text',
  module: 'text',
  severity: 'severity',
  code: 'text',
  detail: 'jsonb',
});

/** Makes these the site's open warnings, and gives those that were not open before. The others keep their ids. */
export async function replaceOpenWarnings(
  tx: Tx,
  site: SiteRef,
  warnings: Warning[],
  now: Date,
): Promise<NewWarning[]> {
  const rows = warnings.map((detail): NewWarning => {
    const { key, module, severity, code } = detail;
    return { id: newId(), key, module, severity, code, detail };
  });
  const open = await queryPrepared<{ id: string }>(
    tx,
    sql`
      WITH cleared AS (
        DELETE FROM open_warnings WHERE ${whereSite(site)} AND key <> ALL(${warnings.map(({ key }) => key)}::text[])
      )
      INSERT INTO open_warnings (team_id, site_id, first_seen_at, ${NEW_WARNING.columns})
      SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, ${now}, ${NEW_WARNING.fields}
      FROM json_to_recordset(${JSON.stringify(rows)}::json) AS sent(${NEW_WARNING.definition})
      ON CONFLICT (team_id, site_id, key) DO UPDATE SET severity = excluded.severity, detail = excluded.detail
      RETURNING id`,
  );
  // Only a row that was inserted has the id that was just made for it.
  return rows.filter(({ id }) => open.some((row) => row.id === id));
}
