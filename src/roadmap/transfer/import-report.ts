import { isDeepStrictEqual } from 'node:util';
import { foldName } from '../../format/import/fields.js';
import type { Item } from '../../format/roadmap/item.js';
import { foldWord } from '../../format/text/characters.js';
import { toWarningDto } from '../../platform/http/warning.dto.js';
import type { ItemEdit } from '../items/item-change.js';
import type { VisibilityRequested } from '../items/public-visibility.js';
import type { Reconciliation } from '../items/reconcile.js';
import type { BatchReading } from './import.tasks.js';
import {
  type ImportEntryDto,
  type ImportQuery,
  type ImportReportDto,
  ITEM_CHANGES,
  type MappedStatusDto,
  type Outcome,
} from './transfer.dto.js';
import type { UploadReader } from './upload-reader.js';

const MAX_STATUS_WORDS = 200;

/** Gathers what an import did, a batch at a time. */
export class ImportReport {
  private readonly entries: ImportEntryDto[] = [];
  private readonly statuses = new Map<string, MappedStatusDto>();
  private readonly changesBySlug = new Map<string, ImportEntryDto['changes']>();
  private becomingPublic = 0;
  private unpublished = 0;
  private newUnpublished = 0;

  constructor(private readonly visibility: VisibilityRequested) {}

  addReading(
    { entries }: BatchReading,
    { toWrite, unchanged }: Pick<Reconciliation, 'toWrite' | 'unchanged'>,
  ): void {
    const outcomes = new Map<Item | null, Outcome>([
      ...toWrite.map(
        ({ item, stored }) => [item, stored && !stored.isRemoved ? 'updated' : 'created'] as const,
      ),
      ...unchanged.map((item) => [item, 'unchanged'] as const),
    ]);
    for (const { path, slug, item, fileStatus, isUnpublished, kept, overwritten } of entries) {
      const outcome = kept.includes('removed') ? 'unchanged' : (outcomes.get(item) ?? 'skipped');
      this.entries.push({
        path,
        slug,
        outcome,
        title: item?.title ?? null,
        status: item?.status ?? null,
        private: item?.private ?? null,
        changes: this.changesBySlug.get(item?.slug ?? '') ?? [],
        kept,
        overwritten,
      });
      if (fileStatus) this.countStatus(fileStatus);
      if (isUnpublished && outcome !== 'skipped') this.unpublished += 1;
      if (isUnpublished && outcome === 'created') this.newUnpublished += 1;
    }
  }

  addEdits(edits: ItemEdit[]): void {
    const { isVisible } = this.visibility;
    for (const { before, after, isRemoved } of edits) {
      if (before)
        this.changesBySlug.set(
          after.slug,
          ITEM_CHANGES.filter((field) => !isDeepStrictEqual(before[field], after[field])),
        );
      const wasVisible = before !== null && before.removedAt === null && isVisible(before);
      if (!isRemoved && !wasVisible && isVisible({ ...after, id: before?.id ?? '' }))
        this.becomingPublic += 1;
    }
  }

  addRemoval(slug: string): void {
    this.entries.push({
      path: null,
      slug,
      outcome: 'removed',
      title: null,
      status: null,
      private: null,
      changes: [],
      kept: [],
      overwritten: [],
    });
  }

  counts(): Record<Outcome, number> {
    const counts = { created: 0, updated: 0, unchanged: 0, skipped: 0, removed: 0 };
    for (const { outcome } of this.entries) counts[outcome] += 1;
    return counts;
  }

  toDto({ survey, findings }: UploadReader, { dryRun = false, columns = {} }: ImportQuery): ImportReportDto {
    for (const name of Object.keys(columns).filter((each) => !survey.columns.has(foldName(each))))
      findings.at('roadmaps', '').report('mapping_unused', { value: name, variant: name });
    const { warnings, omittedWarnings } = findings.capped();
    return {
      dryRun,
      ...this.counts(),
      private: this.entries.filter((entry) => entry.private && entry.outcome !== 'skipped').length,
      overwritten: this.entries.filter(({ overwritten }) => overwritten.length > 0).length,
      kept: this.entries.filter(({ kept }) => kept.length > 0).length,
      unpublished: this.unpublished,
      newUnpublished: this.newUnpublished,
      becomingPublic: this.becomingPublic,
      portalEnabled: this.visibility.isPortalEnabled,
      tools: [...survey.tools],
      columns: [...survey.columns.values()],
      statuses: [...this.statuses.values()],
      warnings: warnings.map(toWarningDto),
      omittedWarnings,
      entries: this.entries,
    };
  }

  private countStatus({ sourceStatus: word, status }: Pick<Item, 'status' | 'sourceStatus'>): void {
    if (word === null) return;
    const key = `${foldWord(word)} ${status}`;
    const known = this.statuses.get(key);
    if (known) known.items += 1;
    else if (this.statuses.size < MAX_STATUS_WORDS) this.statuses.set(key, { word, status, items: 1 });
  }
}
