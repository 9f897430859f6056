import type { Location } from '../../findings/findings.js';
import { marksAsPrivate, readPrivate } from '../../roadmap/privacy.js';
import { withoutPadding } from '../../text/characters.js';
import { Fields, isBlank, isList, isObject, type JsonObject, objectsIn } from '../../text/json.js';
import { readText } from '../../values/scalars.js';
import { ColumnFinder } from '../columns.js';
import { CREATED_NAMES, type Field, type FieldNames } from '../fields.js';
import { formerReadingOfPage, formerSlugOf } from '../former-reading.js';
import type { Candidate, Clues, FilePart, ImportOptions } from '../sources.js';
import { noteColumn, type Survey } from '../survey.js';
import { recognizeKeys } from '../tools/recognize.js';
import { type SplitFile, splitFrontmatter } from './frontmatter.js';
import { withoutMdxCode } from './mdx.js';
import { readPagePath } from './page-path.js';
import { offerOtherReading, splitRoadmap } from './split-roadmap.js';

const KEY_NAMES: FieldNames = {
  slug: ['slug'],
  title: ['title'],
  status: ['status'],
  sourceStatus: ['sourceStatus'],
  date: ['date', ...CREATED_NAMES, 'pubDate', 'publishDate'],
  priority: ['priority'],
  phase: ['phase'],
  tags: ['tags', 'labels', 'tag'],
  description: ['description'],
  importedVotes: ['importedVotes', 'votes', 'upvotes'],
};

/** The keys that Copper's exports write, and that no column stands for. */
const OWN_KEYS = new Set(['tasks', 'spaceBefore', 'spaceAfter', 'verbatim']);
/** Hugo and Zola keep a site's own keys in these. */
const NESTING_KEYS = ['params', 'extra', 'taxonomies'];
const EXPORTED = /^title: ".*"\n(?:slug: ".*"\n)?status: "/;

type Values = (field: Field) => unknown[];

/** Reads the Markdown files of one upload. */
export class PageReader {
  private readonly mappedKeys: ColumnFinder;
  private readonly exportedKeys = new ColumnFinder({}, KEY_NAMES);

  constructor(
    private readonly options: ImportOptions,
    private readonly survey: Survey,
  ) {
    this.mappedKeys = new ColumnFinder(options.columns, KEY_NAMES);
  }

  read(
    { name: path, formerName }: Pick<FilePart, 'name' | 'formerName'>,
    text: string,
    place: Location,
  ): Candidate[] {
    const file = splitFrontmatter(text, place);
    const exportedSlug = slugOfExport(path, file);
    const { isSection, unpublishedBy } = readPagePath(path);
    const tool =
      file.language === 'TOML' || file.language === 'JSON' ? 'Hugo' : recognizeKeys(Object.keys(file.fields));
    if (tool) this.survey.tools.add(tool);
    if (isSection) return this.readSection(path, file.fields, place);

    const valuesOf = this.findValues(
      file.fields,
      exportedSlug === null ? this.mappedKeys : this.exportedKeys,
      place,
    );
    if (unpublishedBy) place.report('private_by_path', { value: unpublishedBy });
    const isPrivate = isPrivatePage(valuesOf, file.fields, place) || unpublishedBy !== null;
    // The other files of a Hugo bundle are parts of its page.
    if (isPrivate && exportedSlug === null && /\/index\.mdx?$/.test(path))
      this.survey.privateFolders.add(folderOf(path));
    const body = bodyOf(path, file);
    if (this.options.split) return splitRoadmap(body, this.options, isPrivate, place);
    if (valuesOf('status').length === 0) offerOtherReading(path, body, place);

    const entry = { ...toEntry(valuesOf, file.fields, body, path), private: isPrivate };
    reportCutTitle(file, place);
    const clues = cluesOfPath(path);
    if (entry.slug !== undefined || formerSlugOf(formerName ?? path) !== clues.page?.name)
      clues.former = formerReadingOfFile(formerName ?? path, text, file, readText(entry.title));
    return [{ place, entry: { ...entry, slug: entry.slug ?? exportedSlug }, clues }];
  }

  /** Hugo's `cascade` gives its keys to every page below the section. */
  private readSection(path: string, fields: JsonObject, place: Location): Candidate[] {
    const cascade = new Fields(fields).get('cascade');
    if (objectsIn([cascade].flat()).some((keys) => readPrivate(flatten(keys), place) || isNotRendered(keys)))
      this.survey.privateFolders.add(folderOf(path));
    place.report('file_ignored', { reason: 'it describes its folder', variant: 'section' });
    return [];
  }

  /** Gives the values of a field that are not blank, best first. */
  private findValues(fields: JsonObject, finder: ColumnFinder, place: Location): Values {
    const pairs = Object.entries(flatten(fields)).filter(([key]) => !OWN_KEYS.has(key));
    const columns = finder.find(pairs.map(([key]) => key));
    const fieldAt = new Map(
      [...columns].flatMap(([field, positions]) => positions.map((position) => [position, field])),
    );
    pairs.forEach(([name, value], position) => {
      const example = isBlank(value) ? null : (readText(value) ?? JSON.stringify(value));
      noteColumn(
        this.survey,
        { name, field: fieldAt.get(position) ?? 'ignore', example },
        finder.isChosen(name) ? null : place,
      );
    });
    return (field) =>
      (columns.get(field) ?? []).map((position) => pairs[position]?.[1]).filter((value) => !isBlank(value));
  }
}

export function cluesOfPath(path: string): Clues {
  const { folder, name } = readPagePath(path);
  return name === null ? {} : { page: { folder, name } };
}

/** In Copper's own export the file's name is the slug, whatever it is, and even if the title was edited since. */
function slugOfExport(path: string, { source }: SplitFile): string | null {
  if (!EXPORTED.test(source)) return null;
  const [, inExportFolder, name = ''] = /^(?:((?:.*\/)?roadmaps\/))?([^/]+)\.md$/s.exec(path) ?? [];
  return name === '' || (!inExportFolder && readPagePath(path).name === null) ? null : name.normalize('NFC');
}

const folderOf = (path: string) => path.replace(/[^/]*$/, '');

function flatten(fields: JsonObject): JsonObject {
  const nested = NESTING_KEYS.filter((key) => isObject(fields[key]));
  const own = Object.entries(fields).filter(([key]) => !nested.includes(key));
  return Object.fromEntries([...nested.flatMap((key) => Object.entries(fields[key] as JsonObject)), ...own]);
}

function isPrivatePage(valuesOf: Values, fields: JsonObject, place: Location): boolean {
  const verdicts = (['private', 'public'] as const).flatMap((sense) =>
    valuesOf(sense).map((value) => marksAsPrivate(sense, value, place.field('private'))),
  );
  return verdicts.includes(true) || isNotRendered(fields);
}

/** Hugo makes no page of a file with `build.render: never` or `link`. */
function isNotRendered({ build, _build: formerBuild }: JsonObject): boolean {
  return objectsIn([build, formerBuild]).some(({ render }) =>
    /^(?:never|link|false)$/.test(readText(render) ?? ''),
  );
}

const isVerbatim = (fields: JsonObject) => new Fields(fields).get('verbatim') === 'true';

function bodyOf(path: string, { fields, body }: SplitFile): string {
  return isVerbatim(fields) ? body : withoutPadding(withoutMdxCode(body, /\.mdx$/i.test(path)));
}

function toEntry(valuesOf: Values, sent: JsonObject, body: string, path: string) {
  const fields = new Fields(sent);
  const first = (field: Field) => valuesOf(field)[0];
  // Exports note the space around a description, so that importing one changes nothing.
  const padding = (value: unknown) => (typeof value === 'string' && value.trim() === '' ? value : '');
  const description = body || first('description');
  // In Jekyll, a space separates tags.
  const separator = /(?:^|\/)_(?:posts|drafts)\//.test(path) ? /[\s,]/ : ',';
  return {
    slug: first('slug'),
    title: first('title'),
    status: first('status'),
    // An export writes `null` where the source had no status.
    sourceStatus: first('sourceStatus') ?? (fields.get('sourceStatus') === null ? null : undefined),
    date: first('date'),
    priority: first('priority'),
    phase: first('phase'),
    importedVotes: first('importedVotes'),
    tags: valuesOf('tags').flatMap((tags) =>
      typeof tags === 'string' ? tags.split(separator) : isList(tags) ? tags : [tags],
    ),
    tasks: fields.get('tasks'),
    description:
      padding(fields.get('spaceBefore')) +
      (typeof description === 'string' ? description : '') +
      padding(fields.get('spaceAfter')),
  };
}

/** With a space after it, a number sign may well start a comment, and a comment must not be published. */
function reportCutTitle({ language, source }: SplitFile, place: Location): void {
  const [, written = ''] = /^title: +([^\s"'|>].*)$/im.exec(source) ?? [];
  if (language === 'YAML' && /\s#(?:\s|$)/.test(written) && !/\s#[^\s#]/.test(written))
    place.field('title').report('title_cut', { value: written });
}

/** Version 0.1.0 cut an unquoted title at " #". */
function formerReadingOfFile(
  path: string,
  text: string,
  file: SplitFile,
  title: string | null,
): Clues['former'] {
  if (file.language !== 'YAML') return formerReadingOfPage(path, text);
  const isQuoted = /^title: *["']/im.test(file.source);
  return formerReadingOfPage(path, file.body, isQuoted ? title : title?.replace(/(?:^|\s)#.*/s, '').trim());
}
