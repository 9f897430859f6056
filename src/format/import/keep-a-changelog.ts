import type { Location } from '../findings/findings.js';
import type { Outline, Section } from '../markdown/sections.js';
import { foldWord } from '../text/characters.js';
import type { DateOrder } from '../values/calendar.js';
import { readDay } from '../values/dates.js';
import { outlineOf } from './pages/split-roadmap.js';
import { splitFrontmatter } from './pages/frontmatter.js';
import { readPrivate } from '../roadmap/privacy.js';
import { separateDate } from './release-date.js';
import { findReleaseSections } from './release-sections.js';
import { UnreadableFile } from './sources.js';
import { findDateOrder } from './tables/table-dates.js';
import { UNRELEASED } from './unreleased.js';

export interface Release {
  /** The line of its heading, from 1. */
  line: number;
  /** `UNRELEASED` for the changes that have no version yet. */
  version: string;
  /** `null` for a release that must not be published. */
  day: string | null;
  type: 'feature' | 'improvement' | 'fix' | 'security' | 'breaking';
  /** Markdown. */
  content: string;
}

/** A release takes the first type that one of its headings names. */
const TYPES: Array<[Release['type'], RegExp]> = [
  ['breaking', /breaking/],
  ['security', /^security/],
  ['feature', /^added|features?$/],
  ['improvement', /^changed|^removed|^deprecated|improvement/],
  ['fix', /^fixed|fixes$/],
];

/** Reads a file in the format of keepachangelog.com: a heading for each release, with its version and its date. */
export function readChangelog(text: string, file: Location): Release[] {
  const { fields, body } = splitFrontmatter(text, file);
  const isPrivate = readPrivate(fields, file);
  const linesAbove = text.slice(0, text.length - body.length).split('\n').length;
  const outline = outlineOf(body);

  const placeOf = ({ line }: Section) => file.within(`${linesAbove + line}:`);
  const sections = findReleaseSections(outline, placeOf).map((section) => ({
    section,
    ...separateDate(section.remark, contentOf(outline, section)),
  }));
  const order = findDateOrder(sections.map(({ date }) => date));

  const releases = sections.flatMap(({ section, date, content }): Release | [] => {
    const isUnreleased = foldWord(section.version) === 'unreleased';
    if (isUnreleased && [section, ...section.sections].every(({ items }) => items.length === 0)) return [];
    return {
      line: linesAbove + section.line,
      version: isUnreleased ? UNRELEASED : section.version,
      day: isUnreleased || isPrivate ? null : readReleaseDay(section.remark, date, order, placeOf(section)),
      type: typeOf(section, content),
      content,
    };
  });
  if (releases.length > 0) return releases;
  throw new UnreadableFile(
    'no heading names a version',
    'Start each release with a heading such as "## [1.2.0] - 2026-03-10".',
  );
}

/** Without the definitions that end the file, which link each version to its changes in the code. */
function contentOf(outline: Outline, section: Section): string {
  return outline
    .textOf(section)
    .replace(/^\[(?:v?\d[^\]\n]{0,50}|unreleased)\]: .*\n?/gim, '')
    .trimEnd();
}

function readReleaseDay(
  remark: string,
  date: string,
  order: DateOrder | undefined,
  place: Location,
): string | null {
  const { day } = readDay(date, order);
  if (/yanked/i.test(remark)) place.report('release_withheld', { reason: 'it was yanked' });
  else if (day === null)
    place.report('release_withheld', { reason: date ? `"${date}" is not a clear date` : 'it has no date' });
  else return day;
  return null;
}

function typeOf({ sections }: Section, content: string): Release['type'] {
  if (/\bBREAKING\b|\*\*Breaking\b/.test(content)) return 'breaking';
  const headings = sections.map(({ title }) => foldWord(title));
  return TYPES.find(([, heading]) => headings.some((each) => heading.test(each)))?.[0] ?? 'improvement';
}
