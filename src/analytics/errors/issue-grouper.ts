import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { forEachInSlices, mapInSlices } from '../../platform/concurrency/time-slices.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { newId } from '../../platform/ids.js';
import { lockAnalytics } from '../analytics.store.js';
import { EventStore } from '../events/event-store.js';
import type { StoredEvent } from '../events/event.js';
import { identifyError, keyOf } from './fingerprint.js';
import { findIssuesByKeys, type GroupedIssue, saveIssues } from './issues.store.js';
import { isNewerVersion } from './versions.js';

/** One fault is often logged several times: by a request, by the metric around it, and by the caller. */
const BURST = 5 * SECOND;
const MAX_FINGERPRINTS = 20;

/** Beyond this many in a site, all of an app's errors of new kinds share one issue. */
const MAX_ISSUES = 10_000;
const OTHER_ERRORS = {
  title: 'Other errors, beyond the limit on issues',
  errorType: null,
  sourceModule: null,
  burstKey: '',
};

const ERRORS_AT_ONCE = 500;

const overflowKeyOf = ({ appId, isDev }: StoredEvent) => keyOf(appId, isDev);

/** Puts errors into issues, a few seconds after they have been stored. */
@Injectable()
export class IssueGrouper {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly store: EventStore,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'error-grouping',
      table: { name: 'error_backlogs', idColumn: 'site_id', dueColumn: 'due_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      pollMs: 3 * SECOND,
      run: ({ teamId, id }) => this.groupSome({ teamId, siteId: id }),
    });
  }

  private groupSome(site: SiteRef): Promise<void> {
    return this.db.teamTransaction(site, async (tx) => {
      const now = this.clock.now();
      await lockAnalytics(tx, site, now);
      const events = await this.store.listUngroupedErrors(tx, site, ERRORS_AT_ONCE);
      if (events.length > 0) await this.group(tx, site, events, now);
      // A site with more goes behind its team's other sites.
      if (events.length < ERRORS_AT_ONCE) await tx.errorBacklog.deleteMany({ where: site });
      else await tx.errorBacklog.updateMany({ where: site, data: { dueAt: now } });
    });
  }

  private async group(tx: Tx, site: SiteRef, events: StoredEvent[], now: Date): Promise<void> {
    const oldestFirst = events.toSorted((a, b) => a.occurredAt.getTime() - b.occurredAt.getTime());
    const errors = await mapInSlices(oldestFirst, (event) => ({
      event,
      ...identifyError(event),
      // All the requests of a server share one session, so the user tells their bursts apart.
      burstKey: keyOf(event.appId, event.isDev, event.sessionId, event.userId),
    }));
    const issues = await findIssuesByKeys(
      tx,
      [...new Set(errors.flatMap(({ event, fingerprint }) => [fingerprint, overflowKeyOf(event)]))],
      [...new Set(errors.map(({ burstKey }) => burstKey))],
    );
    const byFingerprint = new Map(
      issues.flatMap((issue) => issue.fingerprints.map((each) => [each, issue] as const)),
    );
    let room = MAX_ISSUES - (await tx.issue.count({ where: site }));
    const importKeys = await tx.appKey.findMany({ where: { ...site, type: 'import' }, select: { id: true } });

    const changed = new Set<GroupedIssue>();
    const issueIds = new Map<string, string>();
    await forEachInSlices(errors, ({ event, fingerprint: own, ...identity }) => {
      // History and development builds are no news.
      const alertAt = event.isDev || importKeys.some(({ id }) => id === event.keyId) ? null : now;
      const isBeyondLimit = room <= 0 && !byFingerprint.has(own);
      const fingerprint = isBeyondLimit ? overflowKeyOf(event) : own;
      let issue = byFingerprint.get(fingerprint);
      if (!issue && !isBeyondLimit)
        issue = issues.find((each) => isInBurst(each, identity.burstKey, event.occurredAt));
      if (!issue) {
        issue = {
          ...newIssueOf(event),
          ...(isBeyondLimit ? OTHER_ERRORS : identity),
          statusChangedAt: now,
          alertAt,
        };
        issues.push(issue);
        room -= 1;
      }
      if (!byFingerprint.has(fingerprint)) issue.fingerprints.push(fingerprint);
      byFingerprint.set(fingerprint, issue);
      recordOccurrence(issue, event, now, alertAt);
      issueIds.set(event.id, issue.id);
      changed.add(issue);
    });
    await saveIssues(tx, site, [...changed], now);
    await this.store.setIssues(tx, site, issueIds);
  }

  /** For the issues of errors that an import has replaced. An issue that gets its errors back keeps its status. */
  async regroup(tx: Tx, site: SiteRef, issueIds: string[], now: Date): Promise<void> {
    if (issueIds.length === 0) return;
    for (let events; (events = await this.store.listUngroupedErrors(tx, site, ERRORS_AT_ONCE)).length > 0;)
      await this.group(tx, siteKey(site), events, now);
    await this.deleteUnused(tx, site, issueIds);
  }

  /** Deletes those of these issues that have no events left, and gives their ids. The caller holds `lockAnalytics`. */
  async deleteUnused(tx: Tx, { teamId }: SiteRef, issueIds: string[]): Promise<string[]> {
    if (issueIds.length === 0) return [];
    const used = new Set(await this.store.findIssuesWithEvents(tx, issueIds));
    const unused = issueIds.filter((id) => !used.has(id));
    await tx.issue.deleteMany({ where: { teamId, id: { in: unused } } });
    return unused;
  }
}

const isInBurst = (issue: GroupedIssue, burstKey: string, occurredAt: Date) =>
  issue.burstKey === burstKey &&
  issue.status === 'open' &&
  issue.fingerprints.length < MAX_FINGERPRINTS &&
  Math.abs(occurredAt.getTime() - issue.firstSeenAt.getTime()) <= BURST;

const newIssueOf = ({ appId, isDev, sourceModule, occurredAt }: StoredEvent) => ({
  id: newId(),
  appId,
  isDev,
  sourceModule,
  fingerprints: [] as string[],
  status: 'open' as const,
  firstSeenAt: occurredAt,
  lastSeenAt: occurredAt,
  newestAppVersion: null,
  resolvedAtVersion: null,
  version: 1,
});

function recordOccurrence(
  issue: GroupedIssue,
  { appVersion, occurredAt }: StoredEvent,
  now: Date,
  alertAt: Date | null,
): void {
  const { status, resolvedAtVersion, newestAppVersion } = issue;
  const isLater = occurredAt >= issue.statusChangedAt;
  // Old versions stay in use after a fix. Only where versions are missing or have no order does the time decide.
  const isRegression =
    resolvedAtVersion === null
      ? isLater
      : appVersion !== null && (isNewerVersion(appVersion, resolvedAtVersion) ?? isLater);
  const changes = { statusChangedAt: now, version: issue.version + 1 };
  if (status === 'resolved' && isRegression)
    Object.assign(issue, { ...changes, status: 'regressed', alertAt });
  if (status === 'snoozed' && isLater) Object.assign(issue, { ...changes, status: 'open' });

  const isLatest = occurredAt >= issue.lastSeenAt;
  if (
    appVersion !== null &&
    (newestAppVersion === null || (isNewerVersion(appVersion, newestAppVersion) ?? isLatest))
  )
    issue.newestAppVersion = appVersion;
  if (isLatest) issue.lastSeenAt = occurredAt;
  if (occurredAt < issue.firstSeenAt) issue.firstSeenAt = occurredAt;
}
