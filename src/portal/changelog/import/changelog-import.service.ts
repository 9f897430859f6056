import { Injectable } from '@nestjs/common';
import type { Location } from '../../../format/findings/findings.js';
import type { Release } from '../../../format/import/keep-a-changelog.js';
import { newImportFindings } from '../../../format/import/import-findings.js';
import { inMebibytes, LIMITS, withCommas } from '../../../format/limits.js';
import { firstCharacters, toStorableText } from '../../../format/text/characters.js';
import type { SiteScope } from '../../../platform/access/scope.js';
import { inBatches } from '../../../platform/batches.js';
import { Clock } from '../../../platform/clock.js';
import type { Tx } from '../../../platform/database/database.js';
import { rowKey, siteKey } from '../../../platform/database/sql.js';
import type { FilesQuery } from '../../../platform/http/files-query.js';
import { readOneFile } from '../../../platform/http/one-file.js';
import { tooLarge } from '../../../platform/http/problem.js';
import type { ReceiveFiles } from '../../../platform/http/uploads.js';
import { toWarningDto } from '../../../platform/http/warning.dto.js';
import { TransferLimiter } from '../../../platform/limits/transfer-limiter.js';
import { WorkerPool } from '../../../platform/workers/worker-pool.js';
import { AuditedTransaction, nextVersion } from '../../../sites/audited-transaction.js';
import { statusOf } from '../publication.js';
import type { ChangelogImportDto } from './changelog-import.dto.js';
import { type ChangelogReading, READ_CHANGELOG } from './changelog-import.tasks.js';
import { type PlannedRelease, planReleases, spellingsOf } from './plan-releases.js';

const MAX_RELEASES = 1_000;
const ENTRIES_PER_INSERT = 50;

const fileTooLarge = () =>
  tooLarge(`A changelog may hold at most ${inMebibytes(LIMITS.descriptionBytes)}. Import it in parts.`);

/** Makes a changelog entry of each release in a Keep a Changelog file. */
@Injectable()
export class ChangelogImportService {
  constructor(
    private readonly clock: Clock,
    private readonly audited: AuditedTransaction,
    private readonly workers: WorkerPool,
    private readonly limiter: TransferLimiter,
  ) {}

  async import(
    scope: SiteScope,
    receiveFiles: ReceiveFiles,
    { dryRun = false, overwrite = false, encoding }: FilesQuery,
  ): Promise<ChangelogImportDto> {
    const { name, releases, findings: found } = await this.read(scope, receiveFiles, encoding);
    if (releases && releases.length > MAX_RELEASES)
      throw tooLarge(
        `A changelog may have at most ${withCommas(MAX_RELEASES)} releases. Import it in parts.`,
      );
    const findings = newImportFindings().merge(found);
    const file = findings.at('roadmaps', `${name}:`, 'file');

    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const plan = await this.plan(tx, scope, releases ?? [], overwrite, file);
      const counts = { created: 0, updated: 0, unchanged: 0, skipped: releases ? 0 : 1 };
      for (const { outcome } of plan) counts[outcome] += 1;
      const changes = plan.filter(({ outcome }) => outcome === 'created' || outcome === 'updated');
      if (!dryRun && changes.length > 0) {
        await this.write(tx, scope, changes);
        await audit('changelog.imported', scope.siteId, counts);
      }
      if (!dryRun) await this.remember(tx, scope, plan);
      const { warnings, omittedWarnings } = findings.capped();
      return {
        dryRun,
        ...counts,
        overwritten: plan.filter(({ overwritten }) => overwritten.length > 0).length,
        kept: plan.filter(({ kept }) => kept.length > 0).length,
        becomingPublic: changes.filter(({ fields, stored }) => fields.publishedAt && !stored?.publishedAt)
          .length,
        warnings: warnings.map(toWarningDto),
        omittedWarnings,
        entries: plan.map(({ release, outcome, fields, excerpt, changes, overwritten, kept }) => ({
          release,
          outcome,
          excerpt,
          changes,
          overwritten,
          kept,
          status: statusOf(fields.publishedAt, now),
        })),
      };
    });
  }

  private async read(
    { teamId }: SiteScope,
    receiveFiles: ReceiveFiles,
    encoding?: string,
  ): Promise<ChangelogReading & { name: string }> {
    const release = await this.limiter.admit(teamId);
    try {
      const limits = { maxBytes: LIMITS.descriptionBytes, tooManyBytes: fileTooLarge };
      return await readOneFile(receiveFiles, limits, async (file) => {
        const name = firstCharacters(toStorableText(file.name), 200);
        const input = { name, bytes: await file.read(0, file.size), encoding };
        return { name, ...(await this.workers.run(READ_CHANGELOG, input, { teamId, bytes: file.size })) };
      });
    } finally {
      release();
    }
  }

  private async plan(
    tx: Tx,
    scope: SiteScope,
    releases: Release[],
    overwrite: boolean,
    file: Location,
  ): Promise<PlannedRelease[]> {
    const entries = await tx.changelogEntry.findMany({
      where: { ...siteKey(scope), release: { in: releases.flatMap(spellingsOf) } },
      select: {
        id: true,
        imported: true,
        title: true,
        release: true,
        type: true,
        content: true,
        publishedAt: true,
      },
    });
    const earlier = await tx.importedRelease.findMany({
      where: { ...siteKey(scope), release: { in: releases.map(({ version }) => version) } },
    });
    const imported = new Map(earlier.map(({ release, contentDigest }) => [release, contentDigest]));
    return planReleases(releases, { entries, imported }, overwrite, file);
  }

  private async remember(tx: Tx, scope: SiteScope, plan: PlannedRelease[]): Promise<void> {
    const data = plan
      .filter(({ outcome }) => outcome !== 'skipped')
      .map(({ release, contentDigest }) => ({ ...siteKey(scope), release, contentDigest }));
    await tx.importedRelease.deleteMany({
      where: { ...siteKey(scope), release: { in: data.map(({ release }) => release) } },
    });
    await tx.importedRelease.createMany({ data });
  }

  /** An entry counts as visible from its own date, so that old releases are not mailed to subscribers as news. */
  private async write(tx: Tx, scope: SiteScope, changes: PlannedRelease[]): Promise<void> {
    const now = this.clock.now();
    // The list shows the last written first, and the file has the newest release first.
    const created = changes.filter(({ stored }) => !stored).reverse();
    for (const batch of inBatches(created, { count: ENTRIES_PER_INSERT })) {
      await tx.changelogEntry.createMany({
        data: batch.map(({ fields }) => ({
          ...siteKey(scope),
          ...fields,
          visibleFrom: fields.publishedAt,
          imported: true,
          createdAt: now,
          updatedAt: now,
        })),
      });
    }
    for (const { stored, fields } of changes) {
      if (!stored) continue;
      const data = {
        ...fields,
        visibleFrom: fields.publishedAt,
        notifyAt: null,
        imported: true,
        ...nextVersion(now),
      };
      await tx.changelogEntry.update({ where: rowKey({ teamId: scope.teamId, id: stored.id }), data });
    }
  }
}
