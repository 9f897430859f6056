import { deserialize, serialize } from 'node:v8';
import type { SavedLocation, WarningList } from '../../format/findings/findings.js';
import { type Identity, identityOf } from '../../format/import/identity.js';
import { matchItems } from '../../format/import/match.js';
import { type MatchedCandidate, readUpload, type UploadReading } from '../../format/import/read-upload.js';
import {
  type Candidate,
  type FilePart,
  type ImportOptions,
  type RejectedFile,
  UploadTooLarge,
} from '../../format/import/sources.js';
import { newSurvey, type Survey } from '../../format/import/survey.js';
import { newImportFindings } from '../../format/import/import-findings.js';
import { KIB } from '../../format/limits.js';
import type { StatusMap } from '../../format/roadmap/item.js';
import { toStatusWords } from '../../format/roadmap/vocabulary.js';
import { SECOND } from '../../platform/clock.js';
import { asBuffer, defineTask } from '../../platform/workers/task.js';

const IMPORT = { module: import.meta.url, inlineBytes: 4 * KIB, deadlineMs: 30 * SECOND };

type SavedCandidate = Omit<Candidate, 'place' | 'clues'> & { place: SavedLocation };

export interface ParsedCandidate {
  size: number;
  identity: Identity;
}

interface ParsedFiles {
  /** The candidates one after another. The main thread only keeps them for `READ_CANDIDATES`. */
  packed: Uint8Array;
  candidates: ParsedCandidate[];
  survey: Survey;
  findings: WarningList;
}

interface FileBatch {
  parts: Array<FilePart | RejectedFile>;
  options: ImportOptions;
}

export const PARSE_FILES = defineTask({
  ...IMPORT,
  name: 'parse-files',
  async run({ parts, options }: FileBatch): Promise<ParsedFiles | { tooLarge: string }> {
    // The parsers of YAML, TOML, HTML and workbooks are loaded on first use, which keeps an idle server small.
    const { collectCandidates } = await import('../../format/import/collect.js');
    const findings = newImportFindings();
    const survey = newSurvey();
    try {
      const files = parts.map((part) => ('bytes' in part ? { ...part, bytes: asBuffer(part.bytes) } : part));
      const parsed = (await collectCandidates(files, options, findings, survey)).map((candidate) => {
        const { entry, isForeign, impliedStatus, audience, isPartial = false } = candidate;
        const saved: SavedCandidate = {
          entry,
          isForeign,
          impliedStatus,
          audience,
          isPartial,
          place: candidate.place.save(),
        };
        return { bytes: serialize(saved), identity: identityOf(candidate) };
      });
      return {
        packed: Buffer.concat(parsed.map(({ bytes }) => bytes)),
        candidates: parsed.map(({ bytes, ...rest }) => ({ size: bytes.length, ...rest })),
        survey,
        findings: findings.save(),
      };
    } catch (error) {
      if (error instanceof UploadTooLarge) return { tooLarge: error.message };
      throw error;
    }
  },
});

export const MATCH_ITEMS = defineTask({
  ...IMPORT,
  name: 'match-items',
  inlineBytes: 32 * KIB,
  run: (input: Parameters<typeof matchItems>) => matchItems(...input),
});

interface CandidateBatch {
  packed: Uint8Array;
  candidates: Array<{ size: number } & Pick<MatchedCandidate, 'match' | 'stored' | 'before'>>;
  earlierSlugs: ReadonlySet<string>;
  privateFolders: ReadonlySet<string>;
  publish?: boolean;
  overwrite?: boolean;
  statusMap: StatusMap;
}

export interface BatchReading extends Pick<UploadReading, 'entries' | 'namesEveryItem'> {
  places: Map<string, SavedLocation>;
  findings: WarningList;
}

export const READ_CANDIDATES = defineTask({
  ...IMPORT,
  name: 'read-candidates',
  run({ packed, candidates, statusMap, ...options }: CandidateBatch): BatchReading {
    const findings = newImportFindings();
    let end = 0;
    const matched = candidates.map(({ size, ...known }): MatchedCandidate => {
      const saved = deserialize(packed.subarray(end, (end += size))) as SavedCandidate;
      return { ...saved, ...known, place: findings.restore(saved.place) };
    });
    const { entries, namesEveryItem, places } = readUpload(matched, {
      ...options,
      statusWords: toStatusWords(statusMap),
    });
    const savedPlaces = new Map([...places].map(([slug, place]) => [slug, place.save()]));
    return { entries, namesEveryItem, places: savedPlaces, findings: findings.save() };
  },
});
