import type { Findings } from '../../format/findings/findings.js';
import { kindOfFile } from '../../format/import/file-kinds.js';
import type { Match } from '../../format/import/match.js';
import {
  type FilePart,
  type ImportOptions,
  type RejectedFile,
  UploadTooLarge,
} from '../../format/import/sources.js';
import { mergeSurveys, newSurvey } from '../../format/import/survey.js';
import { checkItemCount } from '../../format/import/sources.js';
import { isNotionFile } from '../../format/import/tools/notion.js';
import { MIB } from '../../format/limits.js';
import type { Item, StatusMap } from '../../format/roadmap/item.js';
import { inBatches } from '../../platform/batches.js';
import type { Spool } from '../../platform/spool.js';
import type { WorkerPool } from '../../platform/workers/worker-pool.js';
import { ITEM_BATCH, type ItemIndex, sizeOfItem } from '../items/stored-item.js';
import type { ImportTarget } from './import-keys.store.js';
import {
  type BatchReading,
  MATCH_ITEMS,
  PARSE_FILES,
  type ParsedCandidate,
  READ_CANDIDATES,
} from './import.tasks.js';
import type { ImportQuery } from './transfer.dto.js';

const FILE_BATCH = { count: 250, bytes: MIB };
const BYTES_PER_IDENTITY = 200;

type Part = FilePart | RejectedFile;

interface StoredState {
  index: ItemIndex;
  targets: ImportTarget[];
  statusMap: StatusMap;
  loadItems: (slugs: string[]) => Promise<Item[]>;
}

/** `matches` has one for each of the entries. */
export type MatchedReading = BatchReading & { matches: Match[] };

/**
 * Reads one upload on the worker threads, a little at a time, so that its size does not matter. The files are parsed
 * before the site is locked. What they hold is kept in a spool, and read against the stored items afterwards.
 */
export class UploadReader {
  readonly survey = newSurvey();
  /** Every slug that the candidates read so far have named, also those of unreadable entries. */
  readonly slugs = new Set<string>();
  /** Those that make a later entry with the same slug a duplicate. The name of an unreadable file does not. */
  private readonly takenSlugs = new Set<string>();
  private readonly candidates: Array<ParsedCandidate & { start: number }> = [];

  constructor(
    private readonly workers: WorkerPool,
    private readonly teamId: string,
    private readonly spool: Spool,
    readonly findings: Findings,
  ) {}

  /** Throws `UploadTooLarge`. */
  async parse(parts: AsyncIterable<Part>, options: ImportOptions): Promise<void> {
    const batch: Part[] = [];
    // A Notion table and its pages are read together.
    const notionParts: Part[] = [];
    let bytes = 0;
    for await (const part of parts) {
      const isFromNotion = isNotionFile(part.name) && 'bytes' in part && !part.isExport;
      (isFromNotion ? notionParts : batch).push(part);
      bytes += isFromNotion ? 0 : weightOf(part);
      if (batch.length < FILE_BATCH.count && bytes < FILE_BATCH.bytes) continue;
      await this.parseBatch(batch.splice(0), options);
      bytes = 0;
    }
    await this.parseBatch([...batch, ...notionParts], options);
  }

  async *read(
    { index, targets, statusMap, loadItems }: StoredState,
    { publish, overwrite }: Pick<ImportQuery, 'publish' | 'overwrite'>,
  ): AsyncGenerator<MatchedReading> {
    const { teamId } = this;
    const identities = this.candidates.map(({ identity }) => identity);
    const matches = await this.workers.run(MATCH_ITEMS, [identities, targets], {
      teamId,
      bytes: BYTES_PER_IDENTITY * (identities.length + targets.length),
    });
    const targetsBySlug = new Map(targets.map((target) => [target.slug, target]));
    const matched = this.candidates.map(({ start, size }, position) => {
      const match = matches[position] ?? { slug: null };
      return { start, size, match, storedBytes: index.get(match.storedSlug ?? '')?.descriptionBytes ?? 0 };
    });

    for (const batch of inBatches(matched, {
      ...ITEM_BATCH,
      sizeOf: ({ size, storedBytes }) => size + storedBytes,
    })) {
      const start = batch[0]?.start ?? 0;
      const packed = await this.spool.read(
        start,
        batch.reduce((end, { size }) => end + size, start),
      );
      const slugs = batch.flatMap(({ match }) => match.storedSlug ?? []);
      const stored = slugs.length > 0 ? await loadItems(slugs) : [];
      const candidates = batch.map(({ size, match }) => ({
        size,
        match,
        stored: stored.find(({ slug }) => slug === match.storedSlug),
        before: targetsBySlug.get(match.storedSlug ?? ''),
      }));
      // Sending all earlier slugs with each batch would take quadratic time.
      const earlierSlugs = new Set(
        batch.flatMap(({ match: { slug } }) => (slug !== null && this.takenSlugs.has(slug) ? slug : [])),
      );

      const input = {
        packed,
        candidates,
        statusMap,
        earlierSlugs,
        publish,
        overwrite,
        privateFolders: this.survey.privateFolders,
      };
      const bytes = stored.reduce((sum, item) => sum + sizeOfItem(item), packed.length);
      const reading = await this.workers.run(READ_CANDIDATES, input, {
        teamId,
        bytes,
        transfer: [packed.buffer],
      });
      this.findings.merge(reading.findings);
      for (const { slug } of reading.entries) if (slug !== null) this.slugs.add(slug);
      for (const { match } of batch) if (match.storedSlug !== undefined) this.slugs.add(match.storedSlug);
      for (const slug of reading.places.keys()) this.takenSlugs.add(slug);
      yield { ...reading, matches: batch.map(({ match }) => match) };
    }
  }

  private async parseBatch(parts: Part[], options: ImportOptions): Promise<void> {
    const bytes = parts.reduce((sum, part) => sum + weightOf(part), 0);
    const parsed = await this.workers.run(PARSE_FILES, { parts, options }, { teamId: this.teamId, bytes });
    if ('tooLarge' in parsed) throw new UploadTooLarge(parsed.tooLarge);
    checkItemCount(this.candidates.length + parsed.candidates.length);
    this.findings.merge(parsed.findings);
    mergeSurveys(this.survey, parsed.survey);
    let start = this.spool.size;
    for (const candidate of parsed.candidates) {
      this.candidates.push({ ...candidate, start });
      start += candidate.size;
    }
    await this.spool.append(parsed.packed);
  }
}

/** A small workbook can unzip to a large one, and converting even a little HTML can take a second. */
function weightOf(part: Part): number {
  if (!('bytes' in part)) return 0;
  const kind = kindOfFile(part.name);
  const mayBeSlow = kind === 'workbook' || (kind !== 'markdown' && part.bytes.includes('<'));
  return Math.max(part.bytes.length, mayBeSlow ? FILE_BATCH.bytes : 0);
}
