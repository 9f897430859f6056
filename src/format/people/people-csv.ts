import { UnreadableFile } from '../import/sources.js';
import { type CsvLayout, parseCsvAs } from '../import/tables/csv.js';
import { checkColumnCount, type Row } from '../import/tables/table.js';
import { withCommas } from '../limits.js';
import { firstCharacters, foldWord, isLongerThan, toStorableText } from '../text/characters.js';
import { isList, isNestedDeeperThan, isObject, rewriteStrings } from '../text/json.js';
import { isEmailAddress } from '../values/email.js';
import {
  findPropertyNameError,
  findPropertyValueError,
  PERSON_LIMITS,
  type Properties,
  type PropertyChanges,
  type PropertyValue,
  withPropertyChanges,
} from './person-fields.js';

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

export interface RowProblem {
  /** The row number that a spreadsheet shows. `null` for the whole file. */
  row: number | null;
  message: string;
}

export interface PeopleFile {
  people: PersonRow[];
  /** One for each row that cannot be imported. */
  skipped: RowProblem[];
  warnings: RowProblem[];
}

/** By `foldWord`. Of several columns for one field, the name that comes first here is taken. */
const COLUMN_NAMES = {
  externalId: ['externalid', 'userid', 'customerid', 'sub', 'id'],
  email: ['email', 'emailaddress', 'useremail', 'mail'],
  name: ['name', 'fullname', 'displayname'],
  firstName: ['firstname', 'givenname'],
  lastName: ['lastname', 'familyname', 'surname'],
  tags: ['tags', 'tag', 'labels'],
  blocked: ['blocked'],
  properties: ['properties'],
};
type Columns = Partial<Record<keyof typeof COLUMN_NAMES, number>>;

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

/** Every column that names no field becomes a property. */
export function readPeopleCsv(text: string): PeopleFile {
  const { header, rows, hasDecimalComma = false } = parseCsvAs(text, LAYOUT);
  checkColumnCount(header.cells.length);
  const columns = findColumns(header.cells);
  if (columns.email === undefined && columns.externalId === undefined)
    throw new UnreadableFile(
      'it has no column for an email address or a user id',
      'Name one email or externalId.',
    );

  const file: PeopleFile = { people: [], skipped: [], warnings: [] };
  const propertyColumns = findPropertyColumns(header, columns, file.warnings);
  const withNumbers = new Set<string>();
  const firstTexts = new Map<string, { row: number; cell: string }>();
  for (const row of rows) {
    try {
      if (row.fault) throw new BadRow(`The row has ${row.fault}.`);
      const cellAt = (index = -1) => row.cells[index]?.trim() || undefined;
      const properties = readPropertiesCell(cellAt(columns.properties));
      for (const [name, index] of propertyColumns) {
        const cell = cellAt(index);
        if (cell === undefined) continue;
        const value = (properties[name] = readValue(cell, hasDecimalComma));
        if (typeof value === 'number') withNumbers.add(name);
        if (typeof value !== 'string') continue;
        if (!firstTexts.has(name)) firstTexts.set(name, { row: row.number, cell });
        if (LOOKS_LIKE_AMOUNT.test(cell.normalize('NFKC'))) withNumbers.add(name);
      }
      file.people.push(checked({ row: row.number, ...readFields(columns, cellAt), properties }));
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      file.skipped.push({ row: row.number, message: error.message });
    }
  }
  // Text among numbers would silently count as 0 in a sum.
  for (const [name, { row, cell }] of firstTexts)
    if (withNumbers.has(name))
      file.warnings.push({
        row,
        message: `"${firstCharacters(cell, 100)}" in the column ${name} is kept as text. To sort by it, write a plain number, without a currency or a separator of thousands.`,
      });
  return file;
}

const LAYOUT: CsvLayout = {
  findHeader(rows) {
    const headers = rows.flatMap((header) => {
      const columns = findColumns(header.cells);
      return (columns.email ?? columns.externalId) === undefined
        ? []
        : { header, score: Object.keys(columns).length };
    });
    return headers.sort((a, b) => b.score - a.score)[0];
  },
  exampleHeader: 'externalId,email,name,tags',
  checkRowCount: (count) => checkRows(count <= MAX_PEOPLE_PER_FILE + 1),
  checkRowNumber: (number) => checkRows(number <= 3 * MAX_PEOPLE_PER_FILE),
};

function checkRows(isWithinLimit: boolean): void {
  if (isWithinLimit) return;
  throw new UnreadableFile(`it has more than ${withCommas(MAX_PEOPLE_PER_FILE)} rows`, 'Import it in parts.');
}

function findColumns(cells: string[]): Columns {
  const names = cells.map(foldWord);
  const found = Object.entries(COLUMN_NAMES).flatMap(([field, known]) => {
    const name = known.find((each) => names.includes(each));
    return name === undefined ? [] : [[field, names.indexOf(name)] as const];
  });
  return Object.fromEntries(found);
}

function findPropertyColumns(header: Row, columns: Columns, warnings: RowProblem[]): Map<string, number> {
  const found = new Map<string, number>();
  for (const [index, cell] of header.cells.entries()) {
    const name = cell.trim();
    if (!name || Object.values(columns).includes(index) || IGNORED_NAMES.includes(foldWord(name))) continue;
    const fault = found.has(name) ? 'repeats the name of an earlier one' : findPropertyNameError(name);
    if (fault)
      warnings.push({ row: header.number, message: `Column ${index + 1} ${fault}, and is left out.` });
    else found.set(name, index);
  }
  return found;
}

function readFields(columns: Columns, cellAt: (index?: number) => string | undefined) {
  const blocked = cellAt(columns.blocked);
  const isBlocked = blocked === undefined ? undefined : YES_OR_NO.get(blocked.toLowerCase());
  if (blocked !== undefined && isBlocked === undefined) throw new BadRow('blocked must be true or false.');
  const fullName = [cellAt(columns.firstName), cellAt(columns.lastName)].filter(Boolean).join(' ');
  return {
    externalId: cellAt(columns.externalId),
    email: cellAt(columns.email)?.toLowerCase(),
    name: cellAt(columns.name) ?? (fullName || undefined),
    tags: readTags(cellAt(columns.tags) ?? ''),
    blocked: isBlocked,
  };
}

const YES_OR_NO = new Map(
  Object.entries({ true: true, yes: true, 1: true, false: false, no: false, 0: false }),
);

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
    isList(listed) && listed.every((tag) => typeof tag === 'string') ? listed : cell.split(/[,;|\n]/);
  return [...new Set(tags.map((tag) => tag.trim()).filter(Boolean))];
}

function readPropertiesCell(cell: string | undefined): Properties {
  const value = cell === undefined ? {} : parseOrNull(cell);
  if (!isObject(value)) throw new BadRow('properties must be a JSON object.');
  return withPropertyChanges({}, value as PropertyChanges);
}

const LOOKS_LIKE_AMOUNT =
  /^(?:\p{Sc} ?-?\d[\d.,' ]{0,20}|-?\d[\d.,' ]{0,20}\s?\p{Sc}|-?\d{1,3}(?:[.,'’\s]\d{3})+(?:[.,]\d+)?|-?\d+[.,]\d+(?:E[+-]\d+)?)$/u;

/** A number with a leading zero, such as a postcode, stays text. So does one that has two readings, such as 1,200. */
function readValue(cell: string, hasDecimalComma: boolean): PropertyValue {
  if (/^(?:true|false)$/i.test(cell)) return cell.toLowerCase() === 'true';
  const [, mark] = /^-?(?:0|[1-9]\d{0,14})(?:([.,])\d+)?$/.exec(cell) ?? [null, 'none'];
  if (mark === 'none' || (mark === ',' && !hasDecimalComma)) return cell;
  const maySeparateThousands = hasDecimalComma && /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
  return maySeparateThousands ? cell : Number(cell.replace(',', '.'));
}

function checked(person: PersonRow): PersonRow {
  const { externalId = '', email, name = '', tags, properties } = person;
  const tooLong = (field: string, text: string, max: number) =>
    isLongerThan(text, max) && `${field} must have at most ${max} characters.`;
  const faults = [
    !externalId && !email && 'The row has neither an email address nor a user id.',
    email !== undefined &&
      !isEmailAddress(email) &&
      `"${firstCharacters(email, 100)}" is not an email address.`,
    /^\d(?:[.,]\d+)?E\+\d+$/.test(externalId) &&
      `A spreadsheet has rounded the id to ${externalId}. Format its column as text, and save the file again.`,
    tooLong('externalId', externalId, PERSON_LIMITS.externalIdCharacters),
    tooLong('name', name, PERSON_LIMITS.nameCharacters),
    ...tags.map((tag) => tooLong('A tag', tag, PERSON_LIMITS.tagCharacters)),
    ...Object.entries(properties).map(([key, value]) => {
      const fault = findPropertyNameError(key) || findPropertyValueError(value);
      return fault && `The property "${firstCharacters(key, 100)}" ${fault}.`;
    }),
  ];
  const fault = faults.find(Boolean);
  if (fault) throw new BadRow(fault);
  return person;
}
