import type { Location } from '../findings/findings.js';
import type { Outline, Section } from '../markdown/sections.js';
import { foldWord } from '../text/characters.js';
import { readDay } from '../values/dates.js';
import { outlineOf } from './pages/split-roadmap.js';
import { splitFrontmatter } from './pages/frontmatter.js';
import { readPrivate } from '../roadmap/privacy.js';
import { UnreadableFile } from './sources.js';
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

const VERSION =
  /^(?:version |release )?\[?v?(\d+(?:\.\d+)+(?:[-+][a-z][\w.+-]{0,30})?|unreleased)\b\]?(.*)/is;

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

  const releasesIn = (section: Section): Release[] => {
    const [, version, rest = ''] = VERSION.exec(section.title) ?? [];
    const line = linesAbove + section.line;
    const place = file.within(`${line}:`);
    if (version === undefined) {
      const inner = section.sections.flatMap(releasesIn);
      if (inner.length === 0 && section.level === 2)
        place.report('release_unreadable', { value: section.title });
      return inner;
    }
    const isUnreleased = foldWord(version) === 'unreleased';
    const content = contentOf(outline, section);
    if (isUnreleased && section.items.length + section.sections.flatMap(({ items }) => items).length === 0)
      return [];
    const day = isUnreleased || isPrivate ? null : readReleaseDay(rest, place);
    return [
      { line, version: isUnreleased ? UNRELEASED : version, day, type: typeOf(section, content), content },
    ];
  };
  const releases = releasesIn(outline.root);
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

function readReleaseDay(rest: string, place: Location): string | null {
  const written = rest
    .replace(/^[\s(/:–—-]+/, '')
    .replace(/\).*/s, '')
    .trim();
  const { day } = readDay(written);
  if (/yanked/i.test(rest)) place.report('release_withheld', { reason: 'it was yanked' });
  else if (day === null)
    place.report('release_withheld', {
      reason: written ? `"${written}" is not a clear date` : 'it has no date',
    });
  else return day;
  return null;
}

function typeOf({ sections }: Section, content: string): Release['type'] {
  if (/\bBREAKING\b|\*\*Breaking\b/.test(content)) return 'breaking';
  const headings = sections.map(({ title }) => foldWord(title));
  return TYPES.find(([, heading]) => headings.some((each) => heading.test(each)))?.[0] ?? 'improvement';
}
