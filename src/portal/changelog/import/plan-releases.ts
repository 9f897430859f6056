import type { Location } from '../../../format/findings/findings.js';
import type { Release } from '../../../format/import/keep-a-changelog.js';
import { UNRELEASED } from '../../../format/import/unreleased.js';
import { withCommas } from '../../../format/limits.js';
import { isLongerThan } from '../../../format/text/characters.js';
import type { Row } from '../../../platform/database/database.js';
import { MAX_CONTENT_LENGTH, MAX_RELEASE_LENGTH } from '../changelog.dto.js';
import type { ImportedReleaseDto } from './changelog-import.dto.js';

type Fields = Pick<Row.ChangelogEntry, 'title' | 'release' | 'type' | 'content' | 'publishedAt'>;
export type StoredEntry = Fields & Pick<Row.ChangelogEntry, 'id' | 'imported'>;

export interface PlannedRelease extends Pick<ImportedReleaseDto, 'release' | 'outcome'> {
  fields: Fields;
  stored?: StoredEntry;
}

/** An entry is known by its release, with or without a "v". */
export const spellingsOf = ({ version }: Release): string[] => [version, `v${version}`];

/** Decides what becomes of each release. An entry that was written or edited by hand is never replaced. */
export function planReleases(releases: Release[], entries: StoredEntry[], file: Location): PlannedRelease[] {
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
    const plan = { release: version, fields, stored };

    const fault = seen.has(version) ? `the version ${version} comes twice` : findExcess(fields);
    seen.add(version);
    if (fault) {
      place.report('release_skipped', { reason: fault });
      return { ...plan, outcome: 'skipped' };
    }
    if (!stored) return { ...plan, outcome: 'created' };
    if (!stored.imported) place.report('entry_kept', { value: version });
    const isSame =
      stored.content === content &&
      stored.type === type &&
      stored.publishedAt?.getTime() === fields.publishedAt?.getTime();
    return !stored.imported || isSame
      ? { ...plan, fields: stored, outcome: 'unchanged' }
      : { ...plan, outcome: 'updated' };
  });
}

function findExcess({ release, content }: Fields): string | null {
  if (isLongerThan(release ?? '', MAX_RELEASE_LENGTH))
    return `its version has more than ${MAX_RELEASE_LENGTH} characters`;
  return isLongerThan(content, MAX_CONTENT_LENGTH)
    ? `its text has more than ${withCommas(MAX_CONTENT_LENGTH)} characters`
    : null;
}
