import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { SECOND } from '../../platform/clock.js';
import { forEachInSlices, mapInSlices } from '../../platform/concurrency/time-slices.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { hashJson } from '../../platform/hash.js';
import { newId } from '../../platform/ids.js';
import type { CallingApp } from '../apps/app.js';
import { EventStore } from '../events/event-store.js';
import type { NewEvent } from '../events/event.js';
import { identifyError } from './fingerprint.js';
import { findIssuesByKeys, type GroupedIssue, saveIssues } from './issues.store.js';
import { isNewerVersion } from './versions.js';

/** One fault is often logged several times: by a request, by the metric around it, and by the caller. */
const BURST = 5 * SECOND;
const MAX_FINGERPRINTS = 20;

/** Beyond this many in a site, errors of a new kind are stored without an issue. */
const MAX_ISSUES = 10_000;

/** Puts each error into an issue as it is stored. Callers hold `lockAnalytics`. */
@Injectable()
export class IssueGrouper {
  constructor(private readonly store: EventStore) {}

  /** Sets the `issueId` of the errors among these events. */
  async assign(tx: Tx, app: CallingApp, events: NewEvent[], now: Date): Promise<void> {
    const oldestFirst = events
      .filter(({ level }) => level === 'error')
      .sort((a, b) => Date.parse(a.occurredAt) - Date.parse(b.occurredAt));
    if (oldestFirst.length === 0) return;
    const errors = await mapInSlices(oldestFirst, (event) => ({
      event,
      ...identifyError(app.appId, event),
      // All the requests of a server share one session, so the user tells their bursts apart.
      burstKey: hashJson([app.appId, event.isDev, event.sessionId, event.userId]).slice(0, 32),
    }));
    const issues = await findIssuesByKeys(
      tx,
      [...new Set(errors.map(({ fingerprint }) => fingerprint))],
      [...new Set(errors.map(({ burstKey }) => burstKey))],
    );
    const byFingerprint = new Map(
      issues.flatMap((issue) => issue.fingerprints.map((each) => [each, issue] as const)),
    );
    const hasNewKinds = errors.some(({ fingerprint }) => !byFingerprint.has(fingerprint));
    let room = hasNewKinds ? MAX_ISSUES - (await tx.issue.count({ where: siteKey(app) })) : 0;

    const changed = new Set<GroupedIssue>();
    await forEachInSlices(errors, ({ event, fingerprint, ...identity }) => {
      const occurredAt = new Date(event.occurredAt);
      // History and development builds are no news.
      const alertAt = app.keyType === 'import' || event.isDev ? null : now;
      let issue =
        byFingerprint.get(fingerprint) ??
        issues.find((each) => isInBurst(each, identity.burstKey, occurredAt));
      if (!issue) {
        if (room-- <= 0) return;
        issue = { ...identity, ...newIssueOf(event, occurredAt), statusChangedAt: now, alertAt };
        issues.push(issue);
      }
      if (!byFingerprint.has(fingerprint)) issue.fingerprints.push(fingerprint);
      byFingerprint.set(fingerprint, issue);
      recordOccurrence(issue, event.appVersion, occurredAt, now, alertAt);
      event.issueId = issue.id;
      changed.add(issue);
    });
    if (changed.size > 0) await saveIssues(tx, app, [...changed], now);
  }

  /** Deletes those of these issues that have no events left. */
  async deleteUnused(tx: Tx, { teamId }: SiteRef, issueIds: string[]): Promise<void> {
    if (issueIds.length === 0) return;
    const used = new Set(await this.store.findIssuesWithEvents(tx, issueIds));
    await tx.issue.deleteMany({ where: { teamId, id: { in: issueIds.filter((id) => !used.has(id)) } } });
  }
}

const isInBurst = (issue: GroupedIssue, burstKey: string, occurredAt: Date) =>
  issue.burstKey === burstKey &&
  issue.status === 'open' &&
  issue.fingerprints.length < MAX_FINGERPRINTS &&
  Math.abs(occurredAt.getTime() - issue.firstSeenAt.getTime()) <= BURST;

const newIssueOf = ({ isDev, sourceModule }: NewEvent, occurredAt: Date) => ({
  id: newId(),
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
  appVersion: string | null,
  occurredAt: Date,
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
