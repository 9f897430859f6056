import { Injectable } from '@nestjs/common';
import type { Findings } from '../../format/findings/findings.js';
import { newImportFindings } from '../../format/import/collect.js';
import { UploadTooLarge } from '../../format/import/sources.js';
import { importTooLarge, unpackUpload } from '../../format/import/unpack.js';
import { MAX_FILES } from '../../format/import/zip.js';
import { MIB } from '../../format/limits.js';
import type { Item, StatusMap } from '../../format/roadmap/item.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { tooLarge } from '../../platform/http/problem.js';
import type { ReceiveFiles } from '../../platform/http/uploads.js';
import { toWarningDto } from '../../platform/http/warning.dto.js';
import { TransferLimiter } from '../../platform/limits/transfer-limiter.js';
import { Spool } from '../../platform/spool.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import { lockSite } from '../../sites/sites.store.js';
import { loadIndex, loadItemsBySlug } from '../items/items.store.js';
import { editsOf, findMissing, reconcileItems, type Reconciliation } from '../items/reconcile.js';
import { checkRoom, ManualWriter } from '../manual/manual-writer.js';
import type { BatchReading } from './import.tasks.js';
import type { ImportEntryDto, ImportQuery, ImportReportDto, Outcome } from './transfer.dto.js';
import { UploadReader } from './upload-reader.js';

@Injectable()
export class ImportService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly writer: ManualWriter,
    private readonly workers: WorkerPool,
    private readonly limiter: TransferLimiter,
    private readonly settings: Settings,
  ) {}

  async import(scope: SiteScope, receiveFiles: ReceiveFiles, query: ImportQuery): Promise<ImportReportDto> {
    const maxBytes = this.settings.env.COPPER_MAX_IMPORT_MIB * MIB;
    const release = await this.limiter.admit(scope.teamId);
    const received = new Spool();
    const parsed = new Spool();
    try {
      const files = await receiveFiles(received, {
        maxBytes,
        maxFiles: MAX_FILES,
        tooManyBytes: () => importTooLarge(maxBytes),
      });
      return await this.limiter.process(scope.teamId, async () => {
        const findings = newImportFindings();
        const upload = new UploadReader(this.workers, scope.teamId, parsed, findings);
        await upload.parse(unpackUpload(files, maxBytes), {
          dateOrder: query.dateOrder,
          encoding: query.encoding,
        });
        await received.close();
        return this.db.transaction((tx) => this.store(tx, scope, upload, findings, query));
      });
    } catch (error) {
      throw error instanceof UploadTooLarge ? tooLarge(error.message) : error;
    } finally {
      await Promise.all([received.close(), parsed.close()]);
      release();
    }
  }

  private async store(
    tx: Tx,
    scope: SiteScope,
    upload: UploadReader,
    findings: Findings,
    { dryRun = false, prune = false }: ImportQuery,
  ): Promise<ImportReportDto> {
    await lockSite(tx, scope);
    const index = await loadIndex(tx, scope);
    const integration = await tx.integration.findFirst({
      where: siteKey(scope),
      select: { statusMap: true },
    });
    const statusMap = (integration?.statusMap ?? {}) as StatusMap;
    const loadItems = (slugs: string[]) => loadItemsBySlug(tx, scope, slugs);

    let changedItems = 0;
    const write = async (plan: Pick<Reconciliation, 'toWrite' | 'missing'>) => {
      if (dryRun) return;
      for await (const edits of editsOf(tx, scope, { ...plan, source: 'manual' }))
        changedItems += (await this.writer.write(tx, scope, 'import', edits)).length;
    };

    const entries: ImportEntryDto[] = [];
    let namesEveryItem = true;
    let hasReadableItem = false;
    for await (const reading of upload.read({ index, statusMap, loadItems })) {
      const items = reading.entries.flatMap(({ item }) => item ?? []);
      const plan = await reconcileItems(index, 'manual', items);
      for (const { slug } of plan.conflicts) {
        const place = reading.places.get(slug);
        if (place) findings.restore(place).report('synced_item', { value: slug });
      }
      await write({ ...plan, missing: [] });
      entries.push(...toEntries(reading, plan));
      namesEveryItem &&= reading.namesEveryItem;
      hasReadableItem ||= items.length > 0;
    }

    const missing = prune ? findMissing(index, 'manual', upload.slugs) : [];
    // An upload in which no item could be read is far more likely a mistake than a wish to remove everything.
    if (namesEveryItem && hasReadableItem) {
      await write({ toWrite: [], missing });
      entries.push(...missing.map(({ slug }) => ({ path: null, slug, outcome: 'removed' as const })));
    } else if (missing.length > 0) {
      findings.at('roadmaps', '').report('prune_skipped');
    }

    const counts = countOutcomes(entries);
    checkRoom(
      [...index.values()].filter(({ isRemoved }) => !isRemoved).length,
      counts.created - counts.removed,
    );
    if (changedItems > 0)
      await this.events.publish(tx, new AuditEvent(scope, 'roadmap.imported', scope.siteId, counts));
    const { warnings, omittedWarnings } = findings.capped();
    return { dryRun, ...counts, warnings: warnings.map(toWarningDto), omittedWarnings, entries };
  }
}

function toEntries(
  { entries }: BatchReading,
  { toWrite, unchanged }: Pick<Reconciliation, 'toWrite' | 'unchanged'>,
): ImportEntryDto[] {
  const outcomes = new Map<Item | null, Outcome>([
    ...toWrite.map(
      ({ item, stored }) => [item, stored && !stored.isRemoved ? 'updated' : 'created'] as const,
    ),
    ...unchanged.map((item) => [item, 'unchanged'] as const),
  ]);
  return entries.map(({ path, slug, item }) => ({ path, slug, outcome: outcomes.get(item) ?? 'skipped' }));
}

function countOutcomes(entries: ImportEntryDto[]): Record<Outcome, number> {
  const counts = { created: 0, updated: 0, unchanged: 0, skipped: 0, removed: 0 };
  for (const { outcome } of entries) counts[outcome] += 1;
  return counts;
}
