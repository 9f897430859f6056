import type { Location } from '../findings/findings.js';
import type { Outline, Section } from '../markdown/sections.js';
import { isDay } from '../roadmap/privacy.js';
import { separateDate } from './release-date.js';

const VERSION =
  /^[\p{So}\p{Mn}\s]{0,10}(?:version |release )?\[?(?:v\.?)?(\d+(?:\.\d+)+(?:[-+][a-z][\w.+-]{0,30})?|unreleased)\b\]?(.*)/isu;

/** As in "shop-v1.2.0" and "@example/shop@1.2.0". */
const PACKAGE_NAME = /^[\p{L}@][\p{L}/_.-]{0,60}?(?:[-@]|:? )(?=v?\d)/u;

/** As in "2026-03-10, Version 1.2.0". */
const DATE_FIRST = /^(\d{4}-\d\d-\d\d)[\s,:/–—-]+(.*)/s;

/** The headings under which changelogs sort the changes of a release. */
const KIND_OF_CHANGE =
  /\b(?:added|changed|changes|removed|deprecat\w+|fixed|(?:bug)?fixes|features?|security|improvements|performance|reverts|documentation|chores|dependencies|contributors)\b/i;

/** The part of a changelog that belongs to one release, whatever the levels of its headings. */
export interface ReleaseSection extends Section {
  version: string;
  /** What the heading says besides the version. */
  remark: string;
}

interface Heading {
  section: Section;
  release?: ReleaseSection;
  /** It stands below the heading of a release. */
  isNested: boolean;
}

/**
 * conventional-changelog gives a patch release a smaller heading than the release above it, and the same size as its
 * own "Bug Fixes". So a release runs to the next one, and not to the end of its section.
 */
export function findReleaseSections(
  outline: Outline,
  placeOf: (section: Section) => Location,
): ReleaseSection[] {
  const releases: ReleaseSection[] = [];
  let open: { release: ReleaseSection; takesSiblings: boolean } | undefined;
  for (const { section, release, isNested } of outline.root.sections.flatMap((each) =>
    headingsIn(outline, each),
  )) {
    const end = section.sections[0]?.line ?? section.end;
    if (release) {
      releases.push(Object.assign(release, { end }));
      open = {
        release,
        takesSiblings: section.sections.length === 0 && outline.textOf(release) === '',
      };
    } else if (open && (isNested || section.level > open.release.level || isSibling(section, open))) {
      open.release.end = end;
      open.release.sections.push(section);
    } else {
      const isAmongReleases = section.level === 2 || section.level === open?.release.level;
      if (isAmongReleases && !namesVersion(section))
        placeOf(section).report('release_unreadable', { value: section.title });
      open = undefined;
    }
  }
  return releases;
}

const isSibling = ({ level, title }: Section, open: { release: Section; takesSiblings: boolean }) =>
  level === open.release.level && (open.takesSiblings || KIND_OF_CHANGE.test(title));

const namesVersion = ({ title, sections }: Section): boolean =>
  readHeading(title).version !== undefined || sections.some(namesVersion);

function readHeading(title: string): { version?: string; remark: string } {
  const [, date, rest = title] = DATE_FIRST.exec(title) ?? [];
  const [, version, remark = ''] = VERSION.exec(rest) ?? [];
  return { version, remark: date ? `${remark} (${date})` : remark };
}

/** Within a release, or after another word, a version often names a topic, as in "1.9 migration guide". A date shows that it does not. */
function readRelease(outline: Outline, section: Section, outerVersion?: string): ReleaseSection | undefined {
  const plain = readHeading(section.title);
  const { version, remark } = plain.version ? plain : readHeading(section.title.replace(PACKAGE_NAME, ''));
  if (!version || version === outerVersion) return undefined;
  const isClear = plain.version && (outerVersion === undefined || /^\s*(?:[[(]\w+[\])])?$/.test(remark));
  const isRelease =
    isClear || /\d{4}/.test(remark) || isDay(separateDate(remark, outline.textOf(section)).date);
  return isRelease ? { ...section, version, remark, sections: [] } : undefined;
}

function headingsIn(outline: Outline, section: Section, outerVersion?: string): Heading[] {
  const release = readRelease(outline, section, outerVersion);
  const inner = section.sections.flatMap((each) =>
    headingsIn(outline, each, release?.version ?? outerVersion),
  );
  // A heading such as "2.0" with nothing but releases below it only groups them.
  const isGroup =
    inner[0]?.release &&
    release?.remark === '' &&
    section.items.length === 0 &&
    release.version.split('.').length === 2;
  return [
    { section, release: isGroup ? undefined : release, isNested: outerVersion !== undefined },
    ...inner,
  ];
}
