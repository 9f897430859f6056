import { Findings, type Location } from '../findings/findings.js';
import { withUnixLineEnds } from '../text/characters.js';
import { isAttachment, kindOfFile } from './file-kinds.js';
import { decodeFile } from './file-text.js';
import { formerReadingOfPage } from './former-reading.js';
import { readJsonFile } from './json-file.js';
import { cluesOfPath, PageReader } from './pages/markdown-file.js';
import { readPagePath } from './pages/page-path.js';
import {
  type Candidate,
  checkItemCount,
  type FilePart,
  type ImportOptions,
  type RejectedFile,
  UnreadableFile,
} from './sources.js';
import type { Survey } from './survey.js';
import { parseCsv } from './tables/csv.js';
import { NotionExport, type NotionFile, pageToTable } from './tables/notion.js';
import { readTable } from './tables/table-file.js';
import { parseWorkbook } from './tables/workbook.js';
import { isNotionFile } from './tools/notion.js';

/**
 * Parses files into candidates, each of which should be one item. One bad file never stops the others. The files of a
 * Notion export must all be given in one call.
 */
export async function collectCandidates(
  parts: Array<FilePart | RejectedFile>,
  options: ImportOptions,
  findings: Findings,
  survey: Survey,
): Promise<Candidate[]> {
  const collector = new Collector(options, findings, survey);
  for (const part of parts) await collector.add(part.name, (place) => collector.readPart(part, place));
  await collector.addNotionFiles();
  return collector.candidates;
}

class Collector {
  readonly candidates: Candidate[] = [];
  private readonly notionFiles: NotionFile[] = [];
  private readonly pages: PageReader;

  constructor(
    private readonly options: ImportOptions,
    private readonly findings: Findings,
    private readonly survey: Survey,
  ) {
    this.pages = new PageReader(options, survey);
  }

  async add(name: string, read: (place: Location) => Candidate[] | Promise<Candidate[]>): Promise<void> {
    const place = this.findings.at('roadmaps', `${name}:`, 'file');
    try {
      const found = await read(place);
      checkItemCount(this.candidates.length + found.length);
      this.candidates.push(...found);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      place.report('file_unreadable', { reason: error.message, fix: error.fix });
      const kind = kindOfFile(name);
      const isOneItem = kind === 'markdown' && !this.options.split && !isNotionFile(name);
      const clues = isOneItem ? cluesOfPath(name) : undefined;
      checkItemCount(
        this.candidates.push({ place, entry: undefined, clues, isForeign: !kind && !error.fix }),
      );
    }
  }

  async readPart(part: FilePart | RejectedFile, file: Location): Promise<Candidate[]> {
    const { findings, survey } = this;
    if (isAttachment(part.name)) {
      file.report('file_ignored', { reason: 'it is no page or table', variant: 'attachment' });
      return [];
    }
    if ('reason' in part) throw new UnreadableFile(part.reason, part.fix);
    if (part.isNameGuessed) file.report('name_encoding_guessed');
    const kind = kindOfFile(part.name);
    // Hugo needs the file to make a section of its folder, even with nothing in it.
    if (kind === 'markdown' && readPagePath(part.name).isSection && part.bytes.toString().trim() === '')
      return [];
    // The user's choices are about other tools' columns.
    const options = part.isExport && kind === 'table' ? { ...this.options, columns: {} } : this.options;
    if (kind === 'json') return readJsonFile(part, findings, { options, survey, file });
    if (kind === 'workbook') {
      const table = await parseWorkbook(part.bytes, options);
      if (!options.sheet) file.report('sheet_chosen', { value: table.sheet, variant: part.name });
      return readTable(table, { options, survey, file });
    }

    const text = decodeFile(part, options.encoding, file);
    // Notion writes no frontmatter, so a page with some only has a name like Notion's.
    if (isNotionFile(part.name) && !/^\s*(?:---|\+\+\+)/.test(text)) {
      this.notionFiles.push({ name: part.name, text: withUnixLineEnds(text) });
      return [];
    }
    if (kind === 'markdown') return this.pages.read(part, withUnixLineEnds(text), file);
    return readTable(parseCsv(text, options.columns), { options, survey, file, skippedRows: part.offset });
  }

  async addNotionFiles(): Promise<void> {
    const { options, survey, notionFiles } = this;
    const notion = new NotionExport(notionFiles);
    for (const table of notion.tables)
      await this.add(table.name, (file) =>
        readTable(notion.readTable(table, options.columns), { options, survey, file }),
      );

    // Beside a table, these are the page around it and the notes below its rows.
    const others = new Set(notion.otherPages());
    for (const page of notionFiles.filter(({ name }) => others.has(name))) {
      await this.add(page.name, (file) => {
        if (notion.tables.length > 0) {
          file.report('file_ignored', { reason: 'it is the page of no row', variant: 'notion' });
          return [];
        }
        const former = formerReadingOfPage(page.name, page.text);
        const candidates = readTable(pageToTable(page), { options, survey, file });
        return candidates.map((candidate) => ({ ...candidate, clues: { ...candidate.clues, former } }));
      });
    }
  }
}
