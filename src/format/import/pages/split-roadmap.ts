import type { Location } from '../../findings/findings.js';
import { inMebibytes, LIMITS, withCommas } from '../../limits.js';
import { plainTextOf } from '../../markdown/outline.js';
import { type ListItem, MAX_LINES, Outline, type Section } from '../../markdown/sections.js';
import { meaningsOf, type StatusWords, toStatusWords } from '../../roadmap/vocabulary.js';
import { lastSegmentOf } from '../paths.js';
import { titleKeyOf } from '../title-key.js';
import { type Candidate, type ImportOptions, type Split, UnreadableFile } from '../sources.js';
import { PERIOD, readStatusHeading, statusIn } from './status-heading.js';

/** What the headings above an item say about it. */
interface Context {
  status?: string;
  tags: string[];
  isPrivate: boolean;
}

interface Part extends Context {
  line: number;
  title: string;
  description: string;
}

const PRIVATE =
  /^[^\p{L}]{0,5}(?:private|internal|confidential|secret)(?: only| notes)?[^\p{L}]{0,5}$|[([](?:private|internal|confidential)[)\]]/iu;
const STATUS_LINE = /^(?:[-*] )?[*_]{0,2}status[*_]{0,2}:[*_]{0,2} (.{1,100})$/im;

export function outlineOf(markdown: string): Outline {
  const outline = Outline.of(markdown);
  if (outline) return outline;
  throw new UnreadableFile(
    `it is longer than ${inMebibytes(LIMITS.descriptionBytes)} or ${withCommas(MAX_LINES)} lines, or too deeply nested to split`,
    'Import it in parts.',
  );
}

/** Makes an item of each section or each task of one file. They are matched by their titles, as rows are. */
export function splitRoadmap(
  markdown: string,
  options: ImportOptions,
  isPrivate: boolean,
  file: Location,
): Candidate[] {
  const split = options.split ?? 'sections';
  const splitter = new Splitter(outlineOf(markdown), split, toStatusWords(options.statusMap ?? {}));
  const parts = splitter.partsOfFile({ tags: [], isPrivate });
  if (parts.length === 0)
    throw new UnreadableFile(`it has no ${split}`, 'Import it without split, or split it the other way.');

  const uses = new Map<string, number>();
  for (const { title } of parts) uses.set(titleKeyOf(title), (uses.get(titleKeyOf(title)) ?? 0) + 1);
  return parts.map(({ line, title, status, tags, description, isPrivate }) => ({
    place: file.within(` line ${line + 1}:`),
    // What the file does not say stays as it is stored.
    entry: { title, status, description, tags: tags.length > 0 ? tags : undefined, private: isPrivate },
    isPartial: true,
    impliedStatus: /^now$/i.test(status ?? '') ? { status: 'in-progress' } : undefined,
    clues:
      uses.get(titleKeyOf(title)) === 1
        ? {}
        : { key: { source: 'section', id: [...tags, title].join('\n') } },
  }));
}

/** Tells the user of a better way to import a file that holds a whole roadmap or a changelog. */
export function offerOtherReading(path: string, markdown: string, place: Location): void {
  const name = lastSegmentOf(path);
  if (/^(?:changelog|changes|history|release[ _-]?notes)\./i.test(name)) place.report('changelog_file');
  else if (/roadmap|todo|plan|backlog/i.test(name) && /^(?:##|[-*+] \[[ xX]\]) /m.test(markdown))
    place.report('split_offered');
}

class Splitter {
  constructor(
    private readonly outline: Outline,
    private readonly split: Split,
    private readonly statusWords: StatusWords,
  ) {}

  partsOfFile(context: Context): Part[] {
    const { root } = this.outline;
    const [only, another] = root.sections;
    // A single heading above all the others is the file's title.
    const isTitled =
      only && !another && (only.level === 1 || only.sections.length > 0) && !this.isGroup(only);
    if (!isTitled) return this.partsOf(root, context);
    const whole = { ...only, items: [...root.items, ...only.items] };
    return this.partsOf(whole, { ...context, isPrivate: context.isPrivate || PRIVATE.test(only.title) });
  }

  private partsOf({ items, sections }: Section, context: Context, isGroup = false): Part[] {
    const listed =
      this.split === 'tasks' ? items.filter(({ isDone }) => isDone !== null) : isGroup ? items : [];
    return [
      ...listed.map((item) => this.partOfListItem(item, context)),
      ...sections.flatMap((section) =>
        this.split === 'tasks' || this.isGroup(section)
          ? this.partsOf(section, this.within(section, context), true)
          : this.partOfSection(section, context),
      ),
    ];
  }

  /** A heading such as "Planned" or "Q3" gathers items, and is not one itself. */
  private isGroup({ title, items, sections }: Section): boolean {
    const gathers =
      readStatusHeading(title, this.statusWords) !== undefined || PERIOD.test(title) || PRIVATE.test(title);
    return gathers && items.length + sections.length > 0;
  }

  private within({ title }: Section, context: Context): Context {
    if (PRIVATE.test(title)) return { ...context, isPrivate: true };
    const heading = readStatusHeading(title, this.statusWords);
    const tag = heading ? heading.period : title;
    const tags = tag === undefined ? context.tags : [...context.tags, tag];
    return { ...context, status: heading?.word ?? context.status, tags };
  }

  private partOfSection(section: Section, context: Context): Part {
    const description = this.outline.textOf(section);
    const [, box, unboxed = section.title] = /^\[([ xX])\] (.*)/s.exec(section.title) ?? [];
    const [, title = unboxed, remark = ''] = /^(.*\S) [([]([^()[\]]{1,50})[)\]]$/s.exec(unboxed) ?? [];
    const remarked = statusIn(remark, this.statusWords);
    const stated = plainTextOf(STATUS_LINE.exec(description)?.[1] ?? '');
    const isTicked = /x/i.test(box ?? '') || /^✅|✅$/.test(unboxed);
    return {
      ...context,
      line: section.line,
      title: remarked ? title : unboxed,
      description,
      status: stated || (remarked ?? (isTicked ? 'completed' : context.status)),
      isPrivate: context.isPrivate || PRIVATE.test(section.title),
    };
  }

  private partOfListItem({ line, isDone, firstLine, rest }: ListItem, context: Context): Part {
    // In "**Title**: more", only the bold part is the title.
    const [, bold, more] = /^\*\*([^*]+?):?\*\* ?[:–—-]? ?(.*)/s.exec(firstLine) ?? [];
    const title = plainTextOf(bold ?? firstLine);
    // A link would be lost with the title's markup.
    const lead = more ?? (/\]\(|\]\[/.test(firstLine) ? firstLine : '');
    const isOpenAmongDone =
      isDone === false && meaningsOf(context.status ?? '', this.statusWords).plain === 'completed';
    const inherited = isOpenAmongDone ? undefined : context.status;
    return {
      ...context,
      line,
      title,
      description: this.outline.withDefinitions([lead, rest].filter(Boolean).join('\n\n')),
      status: isDone ? 'completed' : (inherited ?? (isDone === false ? 'proposed' : undefined)),
      isPrivate: context.isPrivate || PRIVATE.test(title),
    };
  }
}
