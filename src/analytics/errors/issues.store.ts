import type { SiteRef } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { queryDirect, queryPrepared } from '../../platform/database/direct-query.js';
import { jsonRecord } from '../../platform/database/json-record.js';
import { selectFields, sql } from '../../platform/database/sql.js';

export type GroupedIssue = Pick<
  Row.Issue,
  | 'id'
  | 'appId'
  | 'isDev'
  | 'fingerprints'
  | 'title'
  | 'errorType'
  | 'sourceModule'
  | 'status'
  | 'burstKey'
  | 'firstSeenAt'
  | 'lastSeenAt'
  | 'newestAppVersion'
  | 'statusChangedAt'
  | 'resolvedAtVersion'
  | 'alertAt'
  | 'version'
>;

const ISSUE_TYPES: Record<keyof GroupedIssue, string> = {
  id: 'uuid',
  appId: 'uuid',
  isDev: 'boolean',
  fingerprints: 'text[]',
  title: 'text',
  errorType: 'text',
  sourceModule: 'text',
  status: 'issue_status',
  burstKey: 'text',
  firstSeenAt: 'timestamptz',
  lastSeenAt: 'timestamptz',
  newestAppVersion: 'text',
  statusChangedAt: 'timestamptz',
  resolvedAtVersion: 'text',
  alertAt: 'timestamptz',
  version: 'integer',
};

const ISSUE_RECORD = jsonRecord<GroupedIssue>(ISSUE_TYPES);
const ISSUE_FIELDS = selectFields(Object.keys(ISSUE_TYPES));

/** Both kinds of key are hashes that include the app's id. */
export function findIssuesByKeys(
  tx: Tx,
  fingerprints: string[],
  burstKeys: string[],
): Promise<GroupedIssue[]> {
  return queryDirect(
    tx,
    sql`SELECT ${ISSUE_FIELDS} FROM issues WHERE fingerprints && ${fingerprints}::text[] OR burst_key = ANY(${burstKeys}::text[])`,
  );
}

export async function saveIssues(tx: Tx, site: SiteRef, issues: GroupedIssue[], now: Date): Promise<void> {
  await queryPrepared(
    tx,
    sql`
    INSERT INTO issues (team_id, site_id, created_at, updated_at, ${ISSUE_RECORD.columns})
    SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, ${now}::timestamptz, ${now}::timestamptz, ${ISSUE_RECORD.fields}
    FROM json_to_recordset(${JSON.stringify(issues)}::json) AS given(${ISSUE_RECORD.definition})
    ON CONFLICT (team_id, id) DO UPDATE SET
      (fingerprints, status, first_seen_at, last_seen_at, newest_app_version, status_changed_at, alert_at, version, updated_at) =
      (excluded.fingerprints, excluded.status, excluded.first_seen_at, excluded.last_seen_at, excluded.newest_app_version,
        excluded.status_changed_at, excluded.alert_at, excluded.version, excluded.updated_at)`,
  );
}
