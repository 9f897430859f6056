import { isDeepStrictEqual } from 'node:util';
import type { Location } from '../../../format/findings/findings.js';
import { digestOf } from '../../../format/import/digest.js';
import type { Release } from '../../../format/import/keep-a-changelog.js';
import { UNRELEASED } from '../../../format/import/unreleased.js';
import { withCommas } from '../../../format/limits.js';
import { firstCharacters, isLongerThan } from '../../../format/text/characters.js';
import type { Row } from '../../../platform/database/database.js';
import { MAX_CONTENT_LENGTH, MAX_RELEASE_LENGTH } from '../changelog.dto.js';
import { type ImportedReleaseDto, REPLACED_FIELDS } from './changelog-import.dto.js';

type Fields = Pick<Row.ChangelogEntry, 'title' | 'release' | 'type' | 'content' | 'publishedAt'>;
export type StoredEntry = Fields & Pick<Row.ChangelogEntry, 'id' | 'imported'>;

export interface PlannedRelease extends Omit<ImportedReleaseDto, 'status'> {
  fields: Fields;
  stored?: StoredEntry;
  /** Of its text in the file. */
  contentDigest: string;
}

interface StoredChangelog {
  entries: StoredEntry[];
  /** For each release that an earlier import has brought, the digest of its text. */
  imported: Map<string, string>;
}

const EXCERPT_CHARACTERS = 120;

/** An entry is known by its release, with or without a "v". */
export const spellingsOf = ({ version }: Release): string[] => [version, `v${version}`];

/** Decides what becomes of each release. Only `overwrite` undoes what the team has written, edited or deleted. */
export function planReleases(
  releases: Release[],
  { entries, imported }: StoredChangelog,
  overwrite: boolean,
  file: Location,
): PlannedRelease[] {
  // The imported one comes last, and so is found where a release has several entries.
  const inOrder = entries.toSorted((a, b) => Number(a.imported) - Number(b.imported));
  const byVersion = new Map(inOrder.map((entry) => [entry.release?.replace(/^v/, ''), entry]));
  const seen = new Set<string>();

  return releases.map(({ line, version, day, type, content }) => {
    const place = file.within(`${line}:`);
    const title = version === UNRELEASED ? UNRELEASED : `Version ${version}`;
    const fields = {
      title,
      release: version,
      type,
      content,
      publishedAt: day === null ? null : new Date(day),
    };
    const stored = byVersion.get(version);
    const excerpt = firstCharacters(content, EXCERPT_CHARACTERS);
    const plan = {
      release: version,
      fields,
      stored,
      excerpt,
      contentDigest: digestOf(content),
      changes: [],
      overwritten: [],
      kept: [],
    };

    const fault = seen.has(version) ? `the version ${version} comes twice` : findExcess(fields);
    seen.add(version);
    if (fault) {
      place.report('release_skipped', { reason: fault });
      return { ...plan, outcome: 'skipped' };
    }
    if (!stored) {
      // Unreleased changes with another text are not the ones that were deleted.
      const isDeleted =
        version === UNRELEASED ? imported.get(version) === plan.contentDigest : imported.has(version);
      if (!isDeleted) return { ...plan, outcome: 'created' };
      if (overwrite) return { ...plan, outcome: 'created', overwritten: ['removed'] };
      place.report('deletion_kept', { value: title });
      return { ...plan, outcome: 'unchanged', kept: ['removed'] };
    }
    const changes = REPLACED_FIELDS.filter((field) => !isDeepStrictEqual(stored[field], fields[field]));
    if (changes.length === 0) return { ...plan, outcome: 'unchanged' };
    if (stored.imported) return { ...plan, outcome: 'updated', changes };
    if (overwrite) return { ...plan, outcome: 'updated', changes, overwritten: changes };
    place.report('entry_kept', { value: version });
    return { ...plan, fields: stored, outcome: 'unchanged', kept: changes };
  });
}

function findExcess({ release, content }: Fields): string | null {
  if (isLongerThan(release ?? '', MAX_RELEASE_LENGTH))
    return `its version has more than ${MAX_RELEASE_LENGTH} characters`;
  return isLongerThan(content, MAX_CONTENT_LENGTH)
    ? `its text has more than ${withCommas(MAX_CONTENT_LENGTH)} characters`
    : null;
}
