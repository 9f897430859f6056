import type { Location } from '../findings/findings.js';
import { firstCharacters } from '../text/characters.js';
import { type ColumnTarget, foldName, MAX_NAME_LENGTH } from './fields.js';

export interface SurveyedColumn {
  name: string;
  field: ColumnTarget;
  /** Its first value. */
  example: string | null;
}

/** What an upload holds besides its items. It is plain data, so that the surveys of several threads can be merged. */
export interface Survey {
  tools: Set<string>;
  /** By folded name. */
  columns: Map<string, SurveyedColumn>;
  /** Every page in these folders is private. */
  privateFolders: Set<string>;
  /** An export says that it holds only some of the items. */
  mayLackItems: boolean;
}

/** Columns that are used are noted beyond this too. */
const MAX_COLUMNS = 500;
const EXAMPLE_LENGTH = 80;

export const newSurvey = (): Survey => ({
  tools: new Set(),
  columns: new Map(),
  privateFolders: new Set(),
  mayLackItems: false,
});

export function mergeSurveys(into: Survey, other: Survey): void {
  for (const tool of other.tools) into.tools.add(tool);
  for (const column of other.columns.values()) addColumn(into, column);
  for (const folder of other.privateFolders) into.privateFolders.add(folder);
  into.mayLackItems ||= other.mayLackItems;
}

/** Notes a column or a key, and reports one that has a value and is ignored without the user having said so. */
export function noteColumn(
  survey: Survey,
  { name, field, example }: SurveyedColumn,
  reportAt: Location | null,
): void {
  const shown = firstCharacters(name.trim(), MAX_NAME_LENGTH);
  if (foldName(shown) === '') return;
  addColumn(survey, { name: shown, field, example: example && firstCharacters(example, EXAMPLE_LENGTH) });
  if (field === 'ignore' && example)
    reportAt?.report('column_ignored', { value: shown, variant: foldName(shown) });
}

function addColumn({ columns }: Survey, column: SurveyedColumn): void {
  const key = foldName(column.name);
  const known = columns.get(key);
  if (!known && columns.size >= (column.field === 'ignore' ? MAX_COLUMNS : 2 * MAX_COLUMNS)) return;
  columns.set(key, {
    name: known?.name ?? column.name,
    field: known && known.field !== 'ignore' ? known.field : column.field,
    example: known?.example ?? column.example,
  });
}
