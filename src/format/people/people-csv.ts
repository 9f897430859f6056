import { UnreadableFile } from '../import/sources.js';
import { type CsvLayout, parseCsvAs } from '../import/tables/csv.js';
import { readQuotedList } from '../import/tables/quoted-list.js';
import { checkColumnCount, type Table } from '../import/tables/table.js';
import { withCommas } from '../limits.js';
import { readFlag } from '../roadmap/privacy.js';
import { firstCharacters, foldWord, isLongerThan, toStorableText } from '../text/characters.js';
import { isList, isNestedDeeperThan, isObject, rewriteStrings } from '../text/json.js';
import { isEmailAddress } from '../values/email.js';
import { chooseColumns, type ChosenColumns, type Columns, findColumns } from './people-columns.js';
import {
  findPropertyNameError,
  findPropertyValueError,
  PERSON_LIMITS,
  type Properties,
  type PropertyChanges,
  withPropertyChanges,
} from './person-fields.js';
import { PropertyColumn } from './property-cells.js';
import { mergeRepeats, type RowProblem } from './row-problem.js';

export const MAX_PEOPLE_PER_FILE = 100_000;

/** What one row says about a person. A blank cell says nothing, so it leaves what is stored as it is. */
export interface PersonRow {
  row: number;
  externalId?: string;
  email?: string;
  name?: string;
  tags: string[];
  properties: Properties;
  blocked?: boolean;
}

export interface PeopleFile {
  people: PersonRow[];
  /** One for each row that cannot be imported. */
  skipped: RowProblem[];
  warnings: RowProblem[];
}

/** Columns of Copper's own export that an import must not turn into properties. */
const IGNORED_NAMES = ['copperid', 'copperemailverified', 'coppercreatedat'];

export const PEOPLE_CSV_COLUMNS = [
  'copperId',
  'externalId',
  'email',
  'name',
  'tags',
  'blocked',
  'properties',
  'copperEmailVerified',
  'copperCreatedAt',
];

class BadRow extends Error {}

/** Every column that names no field becomes a property. `idColumn` names the one with the site's user ids. */
export function readPeopleCsv(text: string, idColumn?: string): PeopleFile {
  const table = parseCsvAs(text, layoutWith(idColumn));
  const { header, rows } = table;
  checkColumnCount(header.cells.length);
  const chosen = chooseColumns(header, rows, idColumn);
  const { columns, warnings } = chosen;
  const file: PeopleFile = {
    people: [],
    skipped: [],
    warnings: warnings.map((message) => ({ row: header.number, message })),
  };
  const propertyColumns = findPropertyColumns(table, columns, file.warnings);
  const cuts: RowProblem[] = [];
  for (const row of rows) {
    try {
      if (row.fault) throw new BadRow(`The row has ${row.fault}.`);
      const cellAt = (index = -1) => row.cells[index]?.trim() || undefined;
      const properties = readPropertiesCell(cellAt(columns.properties));
      for (const column of propertyColumns) {
        const cell = cellAt(column.index);
        if (cell !== undefined) properties[column.name] = column.read(cell, row.number);
      }
      const person = checked({ row: row.number, ...readFields(chosen, cellAt), properties });
      file.people.push(withinLimits(person, (message) => cuts.push({ row: row.number, message })));
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      file.skipped.push({ row: row.number, message: error.message });
    }
  }
  return {
    ...file,
    warnings: [
      ...file.warnings,
      ...propertyColumns.flatMap((column) => column.warnings()),
      ...mergeRepeats(cuts),
    ],
  };
}

const layoutWith = (idColumn: string | undefined): CsvLayout => ({
  findHeader(rows) {
    const headers = rows.flatMap((header) => {
      const columns = findColumns(header.cells, idColumn);
      return (columns.email ?? columns.externalId) === undefined
        ? []
        : { header, score: Object.keys(columns).length };
    });
    return headers.sort((a, b) => b.score - a.score)[0];
  },
  exampleHeader: 'externalId,email,name,tags',
  checkRowCount: (count) => checkRows(count <= MAX_PEOPLE_PER_FILE + 1),
  checkRowNumber: (number) => checkRows(number <= 3 * MAX_PEOPLE_PER_FILE),
});

function checkRows(isWithinLimit: boolean): void {
  if (isWithinLimit) return;
  throw new UnreadableFile(`it has more than ${withCommas(MAX_PEOPLE_PER_FILE)} rows`, 'Import it in parts.');
}

function findPropertyColumns(
  { header, rows, hasDecimalComma = false }: Table,
  columns: Columns,
  warnings: RowProblem[],
): PropertyColumn[] {
  const found = new Map<string, number>();
  for (const [index, cell] of header.cells.entries()) {
    const name = cell.trim();
    if (!name || Object.values(columns).includes(index) || IGNORED_NAMES.includes(foldWord(name))) continue;
    const fault = found.has(name) ? 'repeats the name of an earlier one' : findPropertyNameError(name);
    if (fault)
      warnings.push({ row: header.number, message: `Column ${index + 1} ${fault}, and is left out.` });
    else found.set(name, index);
  }
  return [...found].map(([name, index]) => new PropertyColumn(name, index, rows, hasDecimalComma));
}

function readFields({ columns, isNameAPart }: ChosenColumns, cellAt: (index?: number) => string | undefined) {
  const blocked = cellAt(columns.blocked);
  const isBlocked = blocked === undefined ? undefined : readFlag(blocked);
  if (isBlocked === null) throw new BadRow('blocked must be true or false.');
  return {
    externalId: cellAt(columns.externalId),
    email: cellAt(columns.email)?.toLowerCase(),
    name: joinName(
      [columns.firstName, columns.name, columns.lastName].map((index) => cellAt(index)),
      isNameAPart,
    ),
    tags: readTags(cellAt(columns.tags) ?? ''),
    blocked: isBlocked,
  };
}

function joinName([first, name, last]: Array<string | undefined>, isNameAPart: boolean): string | undefined {
  if (!name) return [first, last].filter(Boolean).join(' ') || undefined;
  const part = first ?? last;
  const isWhole =
    !part || !!(first && last) || ` ${name} `.includes(` ${part} `) || (!isNameAPart && name.includes(' '));
  return isWhole ? name : [first, name, last].filter(Boolean).join(' ');
}

function parseOrNull(json: string): unknown {
  try {
    return isNestedDeeperThan(json, 2) ? null : rewriteStrings(JSON.parse(json), toStorableText);
  } catch {
    return null;
  }
}

function readTags(cell: string): string[] {
  const listed = cell.startsWith('[') ? parseOrNull(cell) : null;
  const tags =
    isList(listed) && listed.every((tag) => typeof tag === 'string')
      ? listed
      : (readQuotedList(cell) ?? cell.split(/[,;|\n]/));
  return [...new Set(tags.map((tag) => tag.trim()).filter(Boolean))];
}

function readPropertiesCell(cell: string | undefined): Properties {
  const value = cell === undefined ? {} : parseOrNull(cell);
  if (!isObject(value)) throw new BadRow('properties must be a JSON object.');
  return withPropertyChanges({}, value as PropertyChanges);
}

/** A row is skipped only if it does not say clearly who it is. */
function checked(person: PersonRow): PersonRow {
  const { externalId = '', email } = person;
  if (!externalId && !email) throw new BadRow('The row has neither an email address nor a user id.');
  if (email !== undefined && !isEmailAddress(email))
    throw new BadRow(`"${firstCharacters(email, 100)}" is not an email address.`);
  if (/^\d(?:[.,]\d+)?E\+\d+$/.test(externalId))
    throw new BadRow(
      `A spreadsheet has rounded the id to ${externalId}. Format its column as text, and save the file again.`,
    );
  if (isLongerThan(externalId, PERSON_LIMITS.externalIdCharacters))
    throw new BadRow(`externalId must have at most ${PERSON_LIMITS.externalIdCharacters} characters.`);
  return person;
}

/** A value that does not fit costs that value or its end, and not the person. */
function withinLimits(person: PersonRow, warn: (message: string) => void): PersonRow {
  const cut = (what: string, text: string, max: number) => {
    if (!isLongerThan(text, max)) return text;
    warn(`${what} has more than ${max} characters, and was cut.`);
    return `${firstCharacters(text, max - 1)}…`;
  };
  const properties: Properties = {};
  for (const [key, sent] of Object.entries(person.properties)) {
    const what = `The property "${firstCharacters(key, 100)}"`;
    const value = typeof sent === 'string' ? cut(what, sent, PERSON_LIMITS.propertyCharacters) : sent;
    const fault = findPropertyNameError(key) || findPropertyValueError(value);
    if (fault) warn(`${what} ${fault}, and was left out.`);
    else properties[key] = value;
  }
  return {
    ...person,
    name: person.name && cut('The name', person.name, PERSON_LIMITS.nameCharacters),
    tags: person.tags.map((tag) => cut('A tag', tag, PERSON_LIMITS.tagCharacters)),
    properties,
  };
}
