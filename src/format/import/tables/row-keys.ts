import { firstCharacters } from '../../text/characters.js';
import type { ToolKey } from '../sources.js';
import type { Tool } from '../tools/tool.js';

const MAX_KEY_LENGTH = 500;
/** Such as PAY-3, or a long random id. */
const UNIQUE_ANYWHERE = /^[a-z]\w+-\d+$|^[\w-]{16,}$/i;

/** Gives a function that makes a row's key of its key cells, which come best first. */
export function keyReader(
  fileName: string,
  tool: Tool | undefined,
  bestCells: string[],
): (cells: string[]) => ToolKey | undefined {
  const filled = bestCells.filter((cell) => cell.trim() !== '');
  // In a table from no known tool, a column that repeats its values is not about the item, whatever its name.
  if (!tool && new Set(filled).size < filled.length) return () => undefined;
  // A download's date, or the "(1)" that a browser adds, does not make another file of it.
  const stem = fileName.replace(/^.*\/|\.\w+$/gs, '').replace(/ ?\(\d+\)$|[ _-]?\d{4}-?\d\d-?\d\d.*$/s, '');

  return (cells) => {
    const id = firstCharacters(cells.find((cell) => cell.trim() !== '')?.trim() ?? '', MAX_KEY_LENGTH);
    if (id === '') return undefined;
    if (/^https?:\/\//.test(id)) return { source: 'url', id };
    if (tool?.keySource) return { source: tool.keySource, id };
    if (UNIQUE_ANYWHERE.test(id)) return { source: 'id', id };
    return { source: `${tool?.name ?? 'table'}:${stem.toLowerCase()}`, id, isLocal: true };
  };
}
