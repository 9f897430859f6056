import { withoutPadding } from '../../text/characters.js';
import { lastSegmentOf } from '../paths.js';
import { titleKeyOf } from '../title-key.js';
import type { ColumnMap } from '../fields.js';
import { NOTION, NOTION_ID } from '../tools/notion.js';
import { parseCsv } from './csv.js';
import type { Row, Table } from './table.js';

export interface NotionFile {
  name: string;
  text: string;
}

interface Page {
  name: string;
  id: string;
  title: string;
  /** All below the title: the properties, and then the text. */
  rest: string;
}

/** The pages with one title that are compared with a row. */
const MAX_NAMESAKES = 50;

const withoutIds = (path: string) => path.replace(NOTION_ID, '');
const stemOf = (path: string) => withoutIds(path).replace(/(?:_all)?\.\w+$/, '');
const folderOf = (path: string) => withoutIds(path).replace(/\/?[^/]*$/, '');

/** The files of a Notion export. It has each database as a table, and each of its rows as a page in a folder. */
export class NotionExport {
  /** The export has a table for the view, and one named `_all` with every row and column. */
  readonly tables: NotionFile[];
  /** By folder and title. */
  private readonly unusedPages = new Map<string, Set<Page>>();

  constructor(files: NotionFile[]) {
    const names = new Set(files.map(({ name }) => name));
    this.tables = files.filter(
      ({ name }) => name.endsWith('.csv') && !names.has(name.replace(/\.csv$/, '_all.csv')),
    );
    for (const page of files.filter(({ name }) => name.endsWith('.md')).map(toPage)) {
      const key = `${folderOf(page.name)}\n${titleKeyOf(page.title)}`;
      this.unusedPages.set(key, (this.unusedPages.get(key) ?? new Set()).add(page));
    }
  }

  /** Gives each row the text and the id of its page. */
  readTable({ name, text }: NotionFile, chosen: ColumnMap | undefined): Table {
    // The first column is the page's title, whatever the user has called it.
    const [, first = ''] = /^"?([^",\r\n]*)/.exec(text) ?? [];
    const table = parseCsv(text, { [first]: 'title', ...chosen });
    for (const row of table.rows.filter(({ fault }) => !fault)) {
      const title = titleKeyOf(row.cells[0] ?? '');
      // Files that were chosen one by one have lost their folder.
      const pages = this.unusedPages.get(`${stemOf(name)}\n${title}`) ?? this.unusedPages.get(`\n${title}`);
      const page = pages && closestPage(pages, table.header, row);
      if (!page) continue;
      pages.delete(page);
      row.page = { key: { source: 'notion', id: page.id }, body: bodyOf(page, table.header, row) };
    }
    return { ...table, tool: { ...NOTION, columns: { title: [first] } } };
  }

  /** The names of the pages that belong to no row. Call it after `readTable`. */
  otherPages(): string[] {
    return [...this.unusedPages.values()].flatMap((pages) => [...pages].map(({ name }) => name));
  }
}

/** A page that was exported without its table, as a table of one row. */
export function pageToTable(file: NotionFile): Table {
  const page = toPage(file);
  const [block = ''] = page.rest.split('\n\n', 1);
  const lines = block.split('\n').map((line) => /^([^:#>*[-][^:]{0,50}): (.*)$/.exec(line));
  const properties = lines.every((line) => line !== null) ? lines : [];
  const body = withoutPadding(page.rest.slice(properties.length > 0 ? block.length : 0));
  return {
    tool: NOTION,
    header: { number: 0, cells: ['Title', ...properties.map(([, name = '']) => name)] },
    rows: [
      {
        number: 1,
        cells: [page.title, ...properties.map(([, , value = '']) => value)],
        page: { key: { source: 'notion', id: page.id }, body },
      },
    ],
  };
}

function toPage({ name, text }: NotionFile): Page {
  const [heading = '', title] = /^\s*# (.*)\n*/.exec(text) ?? [];
  return {
    name,
    id: [...name.matchAll(NOTION_ID)].at(-1)?.[1] ?? '',
    title: title ?? lastSegmentOf(stemOf(name)),
    rest: text.slice(heading.length),
  };
}

/** Of several pages with one title, the one that repeats the most of the row's cells. */
function closestPage(pages: Set<Page>, header: Row, { cells }: Row): Page | undefined {
  const namesakes = [];
  for (const page of pages) if (namesakes.push(page) === MAX_NAMESAKES) break;
  if (namesakes.length < 2) return namesakes[0];
  const properties = cells.map((cell, position) => `${header.cells[position]}: ${cell}`);
  const scores = namesakes.map(({ rest }) => {
    const lines = new Set(rest.slice(0, 10_000).split('\n'));
    return properties.filter((property) => lines.has(property)).length;
  });
  return namesakes[scores.indexOf(Math.max(...scores))];
}

/** A page repeats the row's properties above its text. Those that are not imported must not be published that way. */
function bodyOf({ rest }: Page, header: Row, { cells }: Row): string {
  const names = new Set(header.cells);
  const linesOfCells = new Set(
    cells.filter((cell) => cell.includes('\n')).flatMap((cell) => cell.split(/\r?\n/).slice(1)),
  );
  const paragraphs = rest.split('\n\n');
  const start = paragraphs.findIndex((paragraph, index) => {
    const lines = paragraph.split('\n');
    // The view that was exported may lack some of the properties.
    return index === 0
      ? !lines.some((line) => names.has(line.split(': ', 1)[0] ?? '') && line.includes(': '))
      : !linesOfCells.has(lines[0] ?? '');
  });
  return start === -1 ? '' : withoutPadding(paragraphs.slice(start).join('\n\n'));
}
