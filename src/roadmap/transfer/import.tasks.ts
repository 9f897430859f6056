import { deserialize, serialize } from 'node:v8';
import type { SavedLocation, WarningList } from '../../format/findings/findings.js';
import { collectCandidates, newImportFindings } from '../../format/import/collect.js';
import { readUpload, slugOfRow, type UploadReading } from '../../format/import/read-upload.js';
import {
  type Candidate,
  type FilePart,
  type ImportOptions,
  type RejectedFile,
  UploadTooLarge,
} from '../../format/import/sources.js';
import { KIB } from '../../format/limits.js';
import type { Item, StatusMap } from '../../format/roadmap/item.js';
import { toStatusWords } from '../../format/roadmap/vocabulary.js';
import { SECOND } from '../../platform/clock.js';
import { asBuffer, defineTask } from '../../platform/workers/task.js';

const IMPORT = { module: import.meta.url, inlineBytes: 4 * KIB, deadlineMs: 30 * SECOND };

type SavedCandidate = Omit<Candidate, 'place'> & { place: SavedLocation };

interface ParsedFiles {
  /** The candidates one after another. The main thread only keeps them for `READ_CANDIDATES`. */
  packed: Uint8Array;
  /** `completes` is the slug of the stored item that a table's row takes its other fields from. */
  candidates: Array<{ size: number; completes: string | null }>;
  findings: WarningList;
}

export const PARSE_FILES = defineTask({
  ...IMPORT,
  name: 'parse-files',
  run({
    parts,
    options,
  }: {
    parts: Array<FilePart | RejectedFile>;
    options: ImportOptions;
  }): ParsedFiles | { tooLarge: string } {
    const findings = newImportFindings();
    try {
      const files = parts.map((part) => ('bytes' in part ? { ...part, bytes: asBuffer(part.bytes) } : part));
      const parsed = collectCandidates(files, options, findings).map((candidate) => ({
        bytes: serialize({ ...candidate, place: candidate.place.save() } satisfies SavedCandidate),
        completes: slugOfRow(candidate),
      }));
      return {
        packed: Buffer.concat(parsed.map(({ bytes }) => bytes)),
        candidates: parsed.map(({ bytes, completes }) => ({ size: bytes.length, completes })),
        findings: findings.save(),
      };
    } catch (error) {
      if (error instanceof UploadTooLarge) return { tooLarge: error.message };
      throw error;
    }
  },
});

interface CandidateBatch {
  packed: Uint8Array;
  sizes: number[];
  stored: Item[];
  earlierSlugs: ReadonlySet<string>;
  statusMap: StatusMap;
}

export interface BatchReading extends Pick<UploadReading, 'entries' | 'namesEveryItem'> {
  places: Map<string, SavedLocation>;
  findings: WarningList;
}

export const READ_CANDIDATES = defineTask({
  ...IMPORT,
  name: 'read-candidates',
  run({ packed, sizes, stored, earlierSlugs, statusMap }: CandidateBatch): BatchReading {
    const findings = newImportFindings();
    let end = 0;
    const candidates = sizes.map((size): Candidate => {
      const saved = deserialize(packed.subarray(end, (end += size))) as SavedCandidate;
      return { ...saved, place: findings.restore(saved.place) };
    });
    const storedBySlug = new Map(stored.map((item) => [item.slug, item]));
    const options = { statusWords: toStatusWords(statusMap) };
    const { entries, namesEveryItem, places } = readUpload(candidates, options, storedBySlug, earlierSlugs);
    const savedPlaces = new Map([...places].map(([slug, place]) => [slug, place.save()]));
    return { entries, namesEveryItem, places: savedPlaces, findings: findings.save() };
  },
});
