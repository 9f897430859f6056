import { LIMITS, withCommas } from '../../limits.js';
import { ColumnFinder } from '../columns.js';
import { type ColumnMap, CREATED_NAMES, type Field, type FieldNames } from '../fields.js';
import { type ToolKey, UnreadableFile, UploadTooLarge } from '../sources.js';
import { SECURITY_LEVEL_NAMES } from '../tools/jira.js';
import { recognizeTable } from '../tools/recognize.js';
import type { Tool } from '../tools/tool.js';

export interface Row {
  /** The row number that a spreadsheet shows, or the index in a JSON list. */
  number: number;
  cells: string[];
  /** Why it cannot be read. It completes "The row has …". */
  fault?: string;
  /** For a Notion page, which is a row with a text of its own. */
  page?: { key: ToolKey; body: string };
}

/** A CSV file, a sheet or a JSON list. */
export interface Table {
  header: Row;
  rows: Row[];
  tool?: Tool;
  /** Numbers have a decimal comma. */
  hasDecimalComma?: boolean;
  isJson?: boolean;
}

export const ROWS_SEARCHED_FOR_HEADER = 50;
const MAX_ROW_NUMBER = 4 * LIMITS.items;

/** The status of a card on a board is the list that it is in. */
export const LIST_NAMES = ['list name', 'list', 'section/column', 'section', 'column', 'lane'];

/** Of several names for the title, the more specific comes first. */
const GENERAL_NAMES: FieldNames = {
  slug: ['slug'],
  title:
    'title,feature name,feature title,card name,task name,issue title,post title,feature,feature request,idea,item,name,summary,subject,task'.split(
      ',',
    ),
  status: ['status', 'state', 'status name', 'stage', ...LIST_NAMES],
  sourceStatus: ['sourceStatus'],
  date: ['date', ...CREATED_NAMES, 'created time', 'created on', 'date created'],
  priority: ['priority'],
  phase: ['phase'],
  tags: ['tags', 'tag', 'labels', 'label'],
  description: ['description', 'body', 'details', 'notes', 'content'],
  key: ['issue key', 'key', 'id', 'issue id', 'task id', 'card id', 'post id', 'feature id', 'uuid'],
  importedVotes: ['importedVotes', 'votes', 'upvotes', 'vote count', 'votes count', 'upvote count'],
  resolution: ['resolution', 'state reason'],
  statusCategory: ['status category'],
  completed: [
    'completed at',
    'completed on',
    'completed date',
    'completion date',
    'date completed',
    'completed',
    'done',
  ],
  // These count in any table, so that an export keeps its marks when its tool is no longer recognized.
  private: [...SECURITY_LEVEL_NAMES, 'board.isPrivate', 'board.private', 'postCategory.private'],
  tasksTotal: ['tasksTotal'],
  tasksCompleted: ['tasksCompleted'],
};

/** Names such as Done and Draft are also common values, so they say nothing about which row is the header. */
const TELLING_FIELDS: Field[] = [
  'slug',
  'title',
  'status',
  'date',
  'priority',
  'phase',
  'tags',
  'description',
  'key',
];

export const columnFinderFor = (chosen: ColumnMap | undefined, tool?: Tool): ColumnFinder =>
  new ColumnFinder(chosen, tool?.columns ?? {}, GENERAL_NAMES);

/** Of the first rows, the one that names the most fields. It must name a title or a slug. */
export function findHeader(
  rows: Row[],
  chosen: ColumnMap | undefined,
): { header: Row; score: number } | undefined {
  const general = columnFinderFor(chosen);
  const headers = rows.slice(0, ROWS_SEARCHED_FOR_HEADER).flatMap((header) => {
    const tool = recognizeTable(header.cells);
    const columns = (tool ? columnFinderFor(chosen, tool) : general).find(header.cells);
    if (!columns.has('title') && !columns.has('slug')) return [];
    return { header, score: TELLING_FIELDS.filter((field) => columns.has(field)).length };
  });
  return headers.sort((a, b) => b.score - a.score)[0];
}

/** The likeliest header where none names a title, so that the user can be shown its columns to choose from. */
export function widestRow(rows: Row[]): Row | undefined {
  const widthOf = ({ cells }: Row) => cells.filter(Boolean).length;
  return rows.slice(0, ROWS_SEARCHED_FOR_HEADER).sort((a, b) => widthOf(b) - widthOf(a))[0];
}

/** The rows below a header, without repeats of it. */
export function rowsBelow(header: Row, rows: Row[]): Row[] {
  const isHeader = ({ cells }: Row) =>
    cells.length === header.cells.length && cells.every((cell, position) => cell === header.cells[position]);
  return rows.filter((row) => row.number > header.number && !isHeader(row));
}

export function checkRowCount(count: number): void {
  if (count <= LIMITS.items + ROWS_SEARCHED_FOR_HEADER) return;
  throw new UploadTooLarge(
    `A table has more than ${withCommas(LIMITS.items)} rows, which is the most that a site holds.`,
  );
}

/** Empty rows take time and memory too. */
export function checkRowNumber(number: number): void {
  if (number <= MAX_ROW_NUMBER) return;
  throw new UploadTooLarge(
    `A table goes on below row ${withCommas(MAX_ROW_NUMBER)}, and a site holds at most ${withCommas(LIMITS.items)} items. Delete the rows that are not needed.`,
  );
}

export function checkColumnCount(count: number): void {
  if (count <= LIMITS.columns) return;
  throw new UnreadableFile(
    `it has more than ${withCommas(LIMITS.columns)} columns`,
    'Export only the fields that you need.',
  );
}
