import { markdownConverter } from '../../featurebase/html.js';
import type { Location } from '../../findings/findings.js';
import { inMebibytes, LIMITS } from '../../limits.js';
import { marksAsPrivate, readFlag } from '../../roadmap/privacy.js';
import { toStorableText, withUnixLineEnds } from '../../text/characters.js';
import { isList, type JsonObject, rewriteStrings } from '../../text/json.js';
import type { DateOrder } from '../../values/calendar.js';
import { type Columns, MERGED_FIELDS } from '../columns.js';
import { type Field, foldName } from '../fields.js';
import { formerReadingOfRow } from '../former-reading.js';
import { type Candidate, type ImportOptions, UnreadableFile, UploadTooLarge } from '../sources.js';
import { noteColumn, type Survey } from '../survey.js';
import { jiraToMarkdown } from '../tools/jira-markup.js';
import { recognizeTable } from '../tools/recognize.js';
import type { Tool } from '../tools/tool.js';
import { readQuotedList } from './quoted-list.js';
import { keyReader } from './row-keys.js';
import { type Cells, isSet, StatusReader } from './row-status.js';
import { findDateOrder, readDateCell, withCentury } from './table-dates.js';
import { checkColumnCount, columnFinderFor, LIST_NAMES, type Row, type Table } from './table.js';
import { seemsFromTracker } from './tracker-signs.js';

export interface TableContext {
  options: ImportOptions;
  survey: Survey;
  file: Location;
  /** The rows between the header and the first row, in the file that the table is a part of. */
  skippedRows?: number;
}

export function readTable(table: Table, context: TableContext): Candidate[] {
  checkColumnCount(table.header.cells.length);
  checkTextSize(table);
  return new TableReader(table, context).read();
}

/** A workbook or a JSON file can use one long text in every row. */
function checkTextSize({ rows }: Table): void {
  const size = rows.reduce((sum, { cells }) => cells.reduce((all, cell) => all + cell.length, sum), 0);
  if (size > 2 * LIMITS.bytes)
    throw new UploadTooLarge(
      `A table has more than ${inMebibytes(2 * LIMITS.bytes)} of text in its cells. Import it in parts.`,
    );
}

class TableReader {
  private readonly names: string[];
  private readonly tool: Tool | undefined;
  private readonly columns: Columns;
  /** By position, how the tool's cells are made into plain values. */
  private readonly cleaners: Array<((cell: string) => string) | undefined>;
  private readonly htmlToMarkdown = markdownConverter();

  constructor(
    private readonly table: Table,
    private readonly context: TableContext,
  ) {
    this.names = table.header.cells;
    this.tool = table.tool ?? recognizeTable(this.names, table.rows[0]?.cells);
    const finder = columnFinderFor(context.options.columns, this.tool);
    this.columns = finder.find(this.names);
    const cleaners = new Map(
      Object.entries(this.tool?.cells ?? {}).map(([name, clean]) => [foldName(name), clean]),
    );
    this.cleaners = this.names.map((name) => cleaners.get(foldName(name)));
    if (this.tool) context.survey.tools.add(this.tool.name);
    this.surveyColumns((name) => finder.isChosen(name));
  }

  read(): Candidate[] {
    const { options, file } = this.context;
    if (!this.columns.has('title') && !this.columns.has('slug')) {
      throw new UnreadableFile(
        'no row has a column named title or slug',
        'Add a header row, such as title,status,date,tags, or say which column holds the title.',
      );
    }
    const rows = this.withoutFooter();
    if (rows.length === 0)
      throw new UnreadableFile('it has no rows below its header', 'Add a row for each item.');

    const columnOf = (field: Field) => rows.map((row) => this.cellsOf(row, field)[0] ?? '');
    const order = options.dateOrder ?? findDateOrder(columnOf('date'));
    const isListColumn = LIST_NAMES.map(foldName).includes(foldName(this.nameOf('status')));
    const statuses = new StatusReader(
      columnOf('status'),
      this.tool,
      isListColumn || !!this.tool?.completionWins,
    );
    const keyOf = keyReader(file.label, this.tool, columnOf('key'));
    const formerOf = formerReadingOfRow(this.names, this.columns);
    const privacyOf = this.privacyReader(rows);
    const audience =
      this.tool?.audience ?? (seemsFromTracker({ ...this.table, rows }, file.label) ? 'team' : undefined);

    return rows.map((row) => {
      const place = this.placeOf(row);
      if (row.fault) {
        place.report('row_unreadable', { reason: row.fault });
        return { place, entry: undefined };
      }
      const cells: Cells = Object.fromEntries(
        [...this.columns.keys()].map((field) => [field, this.cellsOf(row, field)[0]]),
      );
      const { word, implied } = statuses.read(cells);
      return {
        place,
        entry: { ...this.toEntry(row, cells, order, place), status: word, private: privacyOf(row, place) },
        isPartial: true,
        audience,
        impliedStatus: implied,
        clues: { key: row.page?.key ?? keyOf(this.cellsOf(row, 'key')), former: formerOf(row.cells) },
      };
    });
  }

  private toEntry(row: Row, cells: Cells, order: DateOrder | undefined, place: Location): JsonObject {
    const { slug, title, sourceStatus, priority, importedVotes, date, phase, tasksTotal, tasksCompleted } =
      cells;
    const entry: JsonObject = { slug, title, sourceStatus, priority, importedVotes };
    const texts = [cells.description, row.page?.body].filter((text) => text !== undefined);
    if (texts.length > 0) entry.description = this.toMarkdown(texts.filter(Boolean).join('\n\n'));
    // A date that is ambiguous is left out, and so does not replace a stored one.
    if (date !== undefined)
      entry.date =
        readDateCell(this.tool?.hasShortYears ? withCentury(date) : date, order, place.field('date')) ??
        undefined;
    if (phase !== undefined)
      entry.phase = this.table.hasDecimalComma ? phase.replace(/^(\s*-?\d+),(\d+\s*)$/, '$1.$2') : phase;
    if (cells.tags !== undefined) entry.tags = this.cellsOf(row, 'tags').flatMap(readTagsCell);
    if (tasksTotal || tasksCompleted) entry.tasks = { total: tasksTotal, completed: tasksCompleted };
    return entry;
  }

  private toMarkdown(text: string): string {
    if (text.length > LIMITS.descriptionBytes) return text;
    if (this.tool?.markup === 'jira') return jiraToMarkdown(withUnixLineEnds(text));
    // HTML that is too tangled to convert is kept, and is rendered as HTML.
    const isHtml = this.tool?.markup === 'html' && /^\s*<[a-z]/i.test(text);
    return isHtml ? toStorableText(this.htmlToMarkdown(text) ?? text) : text;
  }

  /** The reader gives `undefined` if the table does not say, and the item then stays as it is. */
  private privacyReader(rows: Row[]): (row: Row, place: Location) => boolean | undefined {
    const flags = (['private', 'public'] as const).flatMap((sense) =>
      (this.columns.get(sense) ?? []).map((position) => ({
        sense,
        position,
        // Where the public rows are ticked, an empty cell means no.
        isTickList: sense === 'public' && rows.some(({ cells }) => readFlag(cells[position]) === true),
      })),
    );
    if (flags.length === 0 && !this.columns.has('archived')) return () => undefined;
    return (row, place) => {
      const verdicts = flags.map(({ sense, position, isTickList }) => {
        const cell = this.cellAt(row, position);
        return cell.trim() === '' ? isTickList : marksAsPrivate(sense, cell, place.field('private'));
      });
      return verdicts.includes(true) || isSet(this.cellsOf(row, 'archived')[0]);
    };
  }

  private withoutFooter(): Row[] {
    const { rows } = this.table;
    const last = rows.at(-1);
    const start = last?.cells.find(Boolean)?.trim() ?? '';
    if (!last || !/^(?:(?:grand )?totals?:?|sum|```)$/i.test(start) || this.cellsOf(last, 'status')[0])
      return rows;
    this.placeOf(last).report('row_ignored', { value: start });
    return rows.slice(0, -1);
  }

  private surveyColumns(isChosen: (name: string) => boolean): void {
    const { survey, file } = this.context;
    const place = this.table.isJson ? file : file.within(`${this.table.header.number}:`);
    const fields = new Map<number, Field>();
    for (const [field, positions] of this.columns) {
      const used = MERGED_FIELDS.has(field) || field === 'key' ? positions : positions.slice(0, 1);
      for (const position of used) fields.set(position, field);
    }
    this.names.forEach((name, position) => {
      const example = this.table.rows.find(({ cells }) => cells[position])?.cells[position] ?? null;
      if (example && name.trim() === '') place.report('column_ignored', { reason: `number ${position + 1}` });
      noteColumn(
        survey,
        { name, field: fields.get(position) ?? 'ignore', example },
        isChosen(name) ? null : place,
      );
    });
    const title = this.nameOf('title');
    if ((this.columns.get('title')?.length ?? 0) > 1 && !isChosen(title) && !this.tool?.columns?.title)
      place.report('title_column_chosen', { value: title, variant: title });
  }

  private nameOf(field: Field): string {
    return this.names[this.columns.get(field)?.[0] ?? -1] ?? '';
  }

  private placeOf({ number }: Row): Location {
    const { file, skippedRows = 0 } = this.context;
    return file.within(this.table.isJson ? ` [${number}]` : `${number + skippedRows}:`);
  }

  private cellsOf(row: Row, field: Field): string[] {
    return (this.columns.get(field) ?? []).map((position) => this.cellAt(row, position));
  }

  private cellAt({ cells }: Row, position: number): string {
    const cell = cells[position] ?? '';
    return this.cleaners[position]?.(cell) ?? cell;
  }
}

/** A JSON list can hold tags with commas in them. */
function readTagsCell(cell: string): unknown[] {
  if (!/^\[[^[{]*\]$|^\[".*"\]$/s.test(cell.trim())) return readQuotedList(cell) ?? cell.split(',');
  try {
    const tags: unknown = JSON.parse(cell);
    if (!isList(tags) || tags.some((tag) => typeof tag === 'object')) return cell.split(',');
    return tags.map((tag) => rewriteStrings(tag, toStorableText));
  } catch {
    return cell.trim().slice(1, -1).split(',');
  }
}
