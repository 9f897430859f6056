import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { UploadTooLarge } from '../../format/import/sources.js';
import { importTooLarge, unpackUpload } from '../../format/import/unpack.js';
import { MAX_FILES } from '../../format/import/zip.js';
import { newImportFindings } from '../../format/import/import-findings.js';
import { MIB } from '../../format/limits.js';
import type { Item, StatusMap } from '../../format/roadmap/item.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { discardPlans } from '../../platform/database/sql.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { tooLarge } from '../../platform/http/problem.js';
import type { ReceiveFiles } from '../../platform/http/uploads.js';
import { TransferLimiter } from '../../platform/limits/transfer-limiter.js';
import { Spool } from '../../platform/spool.js';
import { TaskLimitExceeded } from '../../platform/workers/task.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import { lockSite } from '../../sites/sites.store.js';
import { loadIndex, loadItemsBySlug } from '../items/items.store.js';
import { VisibilityRequested } from '../items/public-visibility.js';
import { editsOf, findMissing, reconcileItems, type Reconciliation } from '../items/reconcile.js';
import type { ItemIndex } from '../items/stored-item.js';
import { checkRoom, ManualWriter } from '../manual/manual-writer.js';
import { type ImportKey, type ImportTarget, loadImportTargets, saveImportKeys } from './import-keys.store.js';
import { ImportMappingService } from './import-mapping.service.js';
import { ImportReport } from './import-report.js';
import type { ImportQuery, ImportReportDto } from './transfer.dto.js';
import { type MatchedReading, UploadReader } from './upload-reader.js';

@Injectable()
export class ImportService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly writer: ManualWriter,
    private readonly mappings: ImportMappingService,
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
        const { dateOrder, encoding, sheet, split } = query;
        const mapping = await this.mappings.effective(scope, query);
        const upload = new UploadReader(this.workers, scope.teamId, parsed, newImportFindings());
        const parts = unpackUpload(files, { maxBytes, encoding }, upload.survey);
        await upload.parse(parts, { dateOrder, encoding, sheet, split, ...mapping });
        await received.close();
        return this.db.transaction((tx) => this.store(tx, scope, upload, mapping.statusMap, query));
      });
    } catch (error) {
      if (error instanceof TaskLimitExceeded)
        throw tooLarge(`Reading the files needs ${error.reason}. Import them in parts.`);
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
    statusMap: StatusMap,
    query: ImportQuery,
  ): Promise<ImportReportDto> {
    const { dryRun = false, prune = false } = query;
    const { findings, survey } = upload;
    await lockSite(tx, scope);
    const index = await loadIndex(tx, scope);
    const targets = await loadImportTargets(tx, scope);
    const targetsBySlug = new Map(targets.map((target) => [target.slug, target]));
    const visibility = new VisibilityRequested(scope);
    await this.events.publish(tx, visibility);
    const report = new ImportReport(visibility);
    const loadItems = (slugs: string[]) => loadItemsBySlug(tx, scope, slugs);

    let changedItems = 0;
    const write = async (plan: Pick<Reconciliation, 'toWrite' | 'missing'>) => {
      for await (const edits of editsOf(tx, scope, { ...plan, source: 'manual' })) {
        report.addEdits(edits);
        if (changedItems > 0) await discardPlans(tx);
        if (!dryRun) changedItems += (await this.writer.write(tx, scope, 'import', edits)).length;
      }
    };

    let namesEveryItem = !survey.mayLackItems;
    let hasReadableItem = false;
    for await (const reading of upload.read({ index, targets, statusMap, loadItems }, query)) {
      const items = reading.entries.flatMap(({ item, kept }) =>
        item && !kept.includes('removed') ? item : [],
      );
      const plan = await reconcileItems(indexOfMatches(index, reading), 'manual', items);
      for (const { slug } of plan.conflicts) {
        const place = reading.places.get(slug);
        if (place) findings.restore(place).report('synced_item', { value: slug });
      }
      await write({ ...plan, missing: [] });
      if (!dryRun) await saveImportKeys(tx, scope, changedKeys(reading, plan.conflicts, targetsBySlug));
      report.addReading(reading, plan);
      namesEveryItem &&= reading.namesEveryItem;
      hasReadableItem ||= reading.entries.some(({ item }) => item);
    }

    const missing = prune ? findMissing(index, 'manual', upload.slugs) : [];
    // An upload in which no item could be read is far more likely a mistake than a wish to remove everything.
    if (namesEveryItem && hasReadableItem) {
      await write({ toWrite: [], missing });
      for (const { slug } of missing) report.addRemoval(slug);
    } else if (missing.length > 0) {
      findings.at('roadmaps', '').report('prune_skipped');
    }

    const counts = report.counts();
    checkRoom(
      [...index.values()].filter(({ isRemoved }) => !isRemoved).length,
      counts.created - counts.removed,
    );
    if (!dryRun && hasReadableItem) await this.mappings.remember(tx, scope, query);
    if (changedItems > 0)
      await this.events.publish(tx, new AuditEvent(scope, 'roadmap.imported', scope.siteId, counts));
    return report.toDto(upload, query);
  }
}

/** The stored items that a batch has matched, under the slugs that they are to have. */
function indexOfMatches(index: ItemIndex, { matches }: MatchedReading): ItemIndex {
  return new Map(
    matches.flatMap(({ slug, storedSlug }) => {
      const stored = index.get(storedSlug ?? slug ?? '');
      return stored && slug !== null ? [[slug, stored]] : [];
    }),
  );
}

function changedKeys(
  { entries, matches }: MatchedReading,
  conflicts: Item[],
  targets: Map<string, ImportTarget>,
): ImportKey[] {
  return entries.flatMap(({ item, isUnpublished, digests }, position) => {
    if (!item || !digests || conflicts.includes(item)) return [];
    const { key, storedSlug = '' } = matches[position] ?? {};
    const before = targets.get(storedSlug);
    const isSameKey = !key || (before?.importSource === key.source && before.importKey === key.id);
    const isSame =
      isSameKey &&
      isUnpublished === before?.isUnpublished &&
      isDeepStrictEqual(digests, before.importedDigests);
    return isSame ? [] : { ...key, slug: item.slug, isUnpublished, digests };
  });
}
