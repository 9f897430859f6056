import { Injectable } from '@nestjs/common';
import { capWarnings } from '../../format/findings/findings.js';
import { collectUpload, type Upload } from '../../format/import/collect.js';
import { readUpload, slugsToComplete, type UploadReading } from '../../format/import/read-upload.js';
import { type NamedFile, UploadTooLarge } from '../../format/import/sources.js';
import type { Item, StatusMap } from '../../format/roadmap/item.js';
import { toStatusWords } from '../../format/roadmap/vocabulary.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { tooLarge } from '../../platform/http/problem.js';
import { toWarningDto } from '../../platform/http/warning.dto.js';
import { lockSite } from '../../sites/sites.store.js';
import { loadIndex, loadItemsBySlug } from '../items/items.store.js';
import { reconcile, type Reconciliation, toEdits } from '../items/reconcile.js';
import { ManualWriter } from '../manual/manual-writer.js';
import type { ImportEntryDto, ImportQuery, ImportReportDto, Outcome } from './transfer.dto.js';

@Injectable()
export class ImportService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly writer: ManualWriter,
  ) {}

  async import(
    scope: SiteScope,
    files: NamedFile[],
    { dryRun = false, prune = false, ...options }: ImportQuery,
  ): Promise<ImportReportDto> {
    const upload = await collectUpload(files, options).catch((error: unknown) => {
      throw error instanceof UploadTooLarge ? tooLarge(error.message) : error;
    });
    return this.db.transaction(async (tx) => {
      await lockSite(tx, scope);
      const reading = await this.read(tx, scope, upload);
      const plan = await this.plan(tx, scope, upload, reading, prune);
      const entries = toEntries(reading, plan);
      const count = (outcome: Outcome) => entries.filter((entry) => entry.outcome === outcome).length;
      const counts = {
        created: count('created'),
        updated: count('updated'),
        unchanged: count('unchanged'),
        skipped: count('skipped'),
        removed: count('removed'),
      };

      const edits = await toEdits(tx, scope, plan);
      if (dryRun) await this.writer.checkItemQuota(tx, scope, edits);
      else if ((await this.writer.write(tx, scope, 'import', edits)).length > 0) {
        await this.events.publish(tx, new AuditEvent(scope, 'roadmap.imported', scope.siteId, counts));
      }
      const { warnings, omittedWarnings } = capWarnings(upload.findings.list());
      return { dryRun, ...counts, warnings: warnings.map(toWarningDto), omittedWarnings, entries };
    });
  }

  private async read(tx: Tx, scope: SiteScope, upload: Upload): Promise<UploadReading> {
    const integration = await tx.integration.findFirst({
      where: siteKey(scope),
      select: { statusMap: true },
    });
    const stored = await loadItemsBySlug(tx, scope, slugsToComplete(upload));
    const options = { statusWords: toStatusWords((integration?.statusMap ?? {}) as StatusMap) };
    return readUpload(upload, options, new Map(stored.map((item) => [item.slug, item])));
  }

  private async plan(
    tx: Tx,
    scope: SiteScope,
    { findings }: Upload,
    reading: UploadReading,
    prune: boolean,
  ): Promise<Reconciliation> {
    const named = new Set(reading.entries.map(({ slug }) => slug));
    const plan = reconcile(await loadIndex(tx, scope), 'manual', reading.items, named);
    for (const { slug } of plan.conflicts) reading.places.get(slug)?.report('synced_item', { value: slug });

    // An upload in which no item could be read is far more likely a mistake than a wish to remove everything.
    const mayPrune = reading.namesEveryItem && reading.items.length > 0;
    if (prune && !mayPrune && plan.missing.length > 0) findings.at('roadmaps', '').report('prune_skipped');
    return prune && mayPrune ? plan : { ...plan, missing: [] };
  }
}

function toEntries(
  { entries }: UploadReading,
  { toWrite, unchanged, missing }: Reconciliation,
): ImportEntryDto[] {
  const outcomes = new Map<Item | null, Outcome>([
    ...toWrite.map(
      ({ item, stored }) => [item, stored && !stored.isRemoved ? 'updated' : 'created'] as const,
    ),
    ...unchanged.map((item) => [item, 'unchanged'] as const),
  ]);
  return [
    ...entries.map(({ path, slug, item }) => ({ path, slug, outcome: outcomes.get(item) ?? 'skipped' })),
    ...missing.map(({ slug }) => ({ path: null, slug, outcome: 'removed' as const })),
  ];
}
