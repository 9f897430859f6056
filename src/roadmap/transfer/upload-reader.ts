import type { Findings } from '../../format/findings/findings.js';
import { checkItemCount } from '../../format/import/collect.js';
import {
  type FilePart,
  type ImportOptions,
  type RejectedFile,
  UploadTooLarge,
} from '../../format/import/sources.js';
import { MIB } from '../../format/limits.js';
import type { Item, StatusMap } from '../../format/roadmap/item.js';
import { inBatches } from '../../platform/batches.js';
import type { Spool } from '../../platform/spool.js';
import type { WorkerPool } from '../../platform/workers/worker-pool.js';
import { ITEM_BATCH, type ItemIndex, sizeOfItem } from '../items/stored-item.js';
import { type BatchReading, PARSE_FILES, READ_CANDIDATES } from './import.tasks.js';

const FILE_BATCH = { count: 250, bytes: MIB };

interface SpooledCandidate {
  start: number;
  size: number;
  completes: string | null;
}

interface StoredState {
  index: ItemIndex;
  statusMap: StatusMap;
  loadItems: (slugs: string[]) => Promise<Item[]>;
}

/**
 * Reads one upload on the worker threads, a little at a time, so that its size does not matter. The files are parsed
 * before the site is locked. What they hold is kept in a spool, and read against the stored items afterwards.
 */
export class UploadReader {
  /** Every slug that the candidates read so far have named, also those of unreadable entries. */
  readonly slugs = new Set<string>();
  /** Those that make a later entry with the same slug a duplicate. The name of an unreadable file does not. */
  private readonly takenSlugs = new Set<string>();
  private readonly candidates: SpooledCandidate[] = [];

  constructor(
    private readonly workers: WorkerPool,
    private readonly teamId: string,
    private readonly spool: Spool,
    private readonly findings: Findings,
  ) {}

  /** Throws `UploadTooLarge`. */
  async parse(parts: AsyncIterable<FilePart | RejectedFile>, options: ImportOptions): Promise<void> {
    const batch = [];
    let bytes = 0;
    for await (const part of parts) {
      batch.push(part);
      bytes += 'bytes' in part ? part.bytes.length : 0;
      if (batch.length < FILE_BATCH.count && bytes < FILE_BATCH.bytes) continue;
      await this.parseBatch(batch.splice(0), options, bytes);
      bytes = 0;
    }
    await this.parseBatch(batch, options, bytes);
  }

  async *read({ index, statusMap, loadItems }: StoredState): AsyncGenerator<BatchReading> {
    const sizeOf = ({ size, completes }: SpooledCandidate) =>
      size + (index.get(completes ?? '')?.descriptionBytes ?? 0);
    for (const batch of inBatches(this.candidates, { ...ITEM_BATCH, sizeOf })) {
      const start = batch[0]?.start ?? 0;
      const sizes = batch.map(({ size }) => size);
      const packed = await this.spool.read(
        start,
        sizes.reduce((end, size) => end + size, start),
      );
      const slugs = batch.flatMap(({ completes }) =>
        completes !== null && index.has(completes) ? [completes] : [],
      );
      const stored = slugs.length > 0 ? await loadItems(slugs) : [];

      const bytes = stored.reduce((sum, item) => sum + sizeOfItem(item), packed.length);
      const input = { packed, sizes, stored, statusMap, earlierSlugs: this.takenSlugs };
      const reading = await this.workers.run(READ_CANDIDATES, input, {
        teamId: this.teamId,
        bytes,
        transfer: [packed.buffer],
      });
      this.findings.merge(reading.findings);
      for (const { slug } of reading.entries) if (slug !== null) this.slugs.add(slug);
      for (const slug of reading.places.keys()) this.takenSlugs.add(slug);
      yield reading;
    }
  }

  private async parseBatch(
    parts: Array<FilePart | RejectedFile>,
    options: ImportOptions,
    bytes: number,
  ): Promise<void> {
    const parsed = await this.workers.run(PARSE_FILES, { parts, options }, { teamId: this.teamId, bytes });
    if ('tooLarge' in parsed) throw new UploadTooLarge(parsed.tooLarge);
    checkItemCount(this.candidates.length + parsed.candidates.length);
    this.findings.merge(parsed.findings);
    let start = this.spool.size;
    for (const candidate of parsed.candidates) {
      this.candidates.push({ ...candidate, start });
      start += candidate.size;
    }
    await this.spool.append(parsed.packed);
  }
}
