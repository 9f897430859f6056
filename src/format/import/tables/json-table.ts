import { firstCharacters } from '../../text/characters.js';
import { isList, isObject, type JsonObject, objectsIn } from '../../text/json.js';
import { readText } from '../../values/scalars.js';
import { MAX_NAME_LENGTH } from '../fields.js';
import { TOOLS } from '../tools/recognize.js';
import { checkColumnCount, checkRowCount, type Table } from './table.js';

/** Where the replies of most APIs have their list. */
const LIST_KEYS = ['posts', 'issues', 'results', 'features', 'tasks', 'data'];

/** Makes a table of a list of objects, with a column for each key. Gives `null` for any other JSON. */
export function jsonToTable(document: unknown): Table | null {
  for (const tool of TOOLS) {
    const records = tool.recordsOf?.(document);
    if (records)
      return {
        ...toTable(records),
        tool: tool.isPublic?.(document) ? { ...tool, audience: 'public' } : tool,
      };
  }
  const list =
    isObject(document) && !('modules' in document)
      ? LIST_KEYS.map((key) => document[key]).find(isList)
      : document;
  return objectsIn(list).length > 0 && isList(list) ? toTable(list) : null;
}

function toTable(records: unknown[]): Table {
  checkRowCount(records.length);
  const positions = new Map<string, number>();
  const rows = records.map((record, number) => {
    const cells: string[] = [];
    if (!isObject(record)) return { number, cells, fault: 'no keys, because it is not an object' };
    for (const [name, cell] of cellsOf(record)) {
      if (!positions.has(name)) checkColumnCount(positions.set(name, positions.size).size);
      cells[positions.get(name) ?? 0] = cell;
    }
    return { number, cells };
  });
  return { header: { number: -1, cells: [...positions.keys()] }, rows, isJson: true };
}

/** An object stands for its name, and gives a column such as `board.isPrivate` for each of its flags. */
function cellsOf(record: JsonObject): Array<[name: string, cell: string]> {
  return Object.entries(record).flatMap(([key, value]): Array<[string, string]> => {
    const name = firstCharacters(key, MAX_NAME_LENGTH);
    if (value === undefined) return [];
    if (isList(value)) {
      const names = value.map(nameOf).filter(Boolean);
      return [[name, names.length > 0 ? JSON.stringify(names) : '']];
    }
    const flags = Object.entries(isObject(value) ? value : {}).filter(
      ([, flag]) => typeof flag === 'boolean',
    );
    return [
      [name, nameOf(value)],
      ...flags.map(([inner, flag]): [string, string] => [`${name}.${inner}`, String(flag)]),
    ];
  });
}

function nameOf(value: unknown): string {
  if (typeof value === 'string') return value;
  return readText(isObject(value) ? (value.name ?? value.title ?? value.login) : value) ?? '';
}
