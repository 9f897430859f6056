import { Injectable } from '@nestjs/common';
import { v7 as newId } from 'uuid';
import { z } from 'zod';
import { SEVERITIES } from '../../format/findings/catalog.js';
import type { Warning } from '../../format/findings/findings.js';
import type { SiteRef, TeamScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { queryPrepared } from '../../platform/database/direct.js';
import { pageByKey, type SortKey } from '../../platform/database/keyset.js';
import { allOf, ofSite, sql } from '../../platform/database/sql.js';
import { SiteNews } from '../../platform/events/site-events.js';
import { Events } from '../../platform/events/events.js';
import { mapPage, type Page } from '../../platform/http/pagination.js';
import { toWarningDto } from '../../platform/http/warning.dto.js';
import { filterSites } from '../../sites/site-filter.js';
import type { OpenWarningDto, WarningsQuery } from './open-warning.dto.js';

type WarningRow = Pick<OpenWarningDto, 'id' | 'siteId' | 'firstSeenAt' | 'lastSeenAt'> & { detail: Warning };

const SORTS = {
  severity: {
    column: 'severity',
    type: 'severity',
    value: z.enum(SEVERITIES),
    valueOf: (row) => row.detail.severity,
  },
} satisfies Record<string, SortKey<WarningRow>>;

@Injectable()
export class OpenWarningsService {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
  ) {}

  async list(scope: TeamScope, query: WarningsQuery): Promise<Page<OpenWarningDto>> {
    const { site, module, severity, code, limit, cursor } = query;
    const matching = allOf(
      (await filterSites(this.db, scope, site)).sql,
      module && sql`module = ANY(${module}::text[])`,
      severity && sql`severity = ANY(${severity}::severity[])`,
      code && sql`code = ANY(${code}::text[])`,
    );
    const rows = await pageByKey(
      SORTS,
      { limit, cursor, sort: 'severity' },
      (range, orderAndLimit) => this.db.$queryRaw<WarningRow[]>`
      SELECT id, site_id AS "siteId", detail, first_seen_at AS "firstSeenAt", last_success_at AS "lastSeenAt"
      FROM open_warnings JOIN integrations USING (team_id, site_id) WHERE ${allOf(matching, range)} ${orderAndLimit}`,
    );
    return mapPage(rows, ({ id, siteId, detail, firstSeenAt, lastSeenAt }) => ({
      id,
      siteId,
      ...toWarningDto(detail),
      firstSeenAt,
      lastSeenAt,
    }));
  }

  /** Makes these the site's open warnings. One that was open already keeps its id and its first sighting. */
  async replace(tx: Tx, site: SiteRef, warnings: Warning[], now: Date): Promise<void> {
    const rows = warnings.map((warning) => ({ ...warning, id: newId(), detail: warning }));
    const open = await queryPrepared<{ id: string }>(
      tx,
      sql`
      WITH cleared AS (
        DELETE FROM open_warnings WHERE ${ofSite(site)} AND key <> ALL(${warnings.map(({ key }) => key)}::text[])
      )
      INSERT INTO open_warnings (team_id, site_id, first_seen_at, id, key, module, severity, code, detail)
      SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, ${now}, found.*
      FROM json_to_recordset(${JSON.stringify(rows)}::json)
        AS found(id uuid, key text, module text, severity severity, code text, detail jsonb)
      ON CONFLICT (team_id, site_id, key) DO UPDATE SET severity = excluded.severity, detail = excluded.detail
      RETURNING id`,
    );
    // Only a row that was inserted has the id that was just made for it.
    const opened = rows.filter(({ id }) => open.some((row) => row.id === id));
    const announce = () =>
      opened.map(({ id, detail }) => ({
        type: 'warning.opened' as const,
        data: { warning: { id, ...toWarningDto(detail) } },
      }));
    if (opened.length > 0) await this.events.publish(tx, new SiteNews(site, announce));
  }
}
