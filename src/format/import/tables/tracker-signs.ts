import { type Field, foldName } from '../fields.js';
import { lastSegmentOf } from '../paths.js';
import { SECURITY_LEVEL_NAMES } from '../tools/jira.js';
import { columnFinderFor, type Table } from './table.js';

/** Columns that trackers write, and that a roadmap made by hand hardly has. */
const TRACKER_COLUMNS = new Set(
  [
    ...[
      'Issue key',
      'Issue id',
      'Issue Type',
      'Work item key',
      'Status Category',
      'Project key',
      'Epic Link',
    ],
    ...['Fix Version/s', 'Fix versions', 'Vorgangsschlüssel', 'Clé de ticket', 'Clave de incidencia'],
    ...SECURITY_LEVEL_NAMES,
    ...['Reporter', 'Resolution', 'Sprint', 'Story Points', 'Work Item Type', 'Area Path', 'Iteration Path'],
    ...['Cycle Number', 'Cycle Name', 'Triaged', 'Parent issue'],
    ...['Card ID', 'Card Name', 'Card Description', 'List Name'],
    ...['Task ID', 'Section/Column', 'Assignee Email', 'Parent task'],
    ...['IID', 'Author Username', 'Assignee Username', 'stateReason', 'Linked pull requests'],
    ...['entity_name', 'entity_type', 'entity_uuid'],
  ].map(foldName),
);

/** A tracker's name, the name of a download of issues, or the id that Notion adds. */
const TRACKER_FILE =
  /(?<![a-z])(?:jira|linear|trello|asana|github|gitlab|notion|productboard|issues)(?![a-z])|[\da-f]{32}/i;
/** Such as PAY-12. */
const ISSUE_KEY = /^[A-Z][A-Z\d_]{1,20}-\d+$/;
const ISSUE_LINK =
  /^https?:\/\/(?:(?:[\w-]+\.)?(?:atlassian\.net|linear\.app|trello\.com|asana\.com|notion\.so|productboard\.com)\/|\S+\/(?:issues\/|work_items\/|browse\/[A-Z\d_]+-)\d+$)/;
/** A value such as FY-27 in one of these is no key. */
const NO_KEYS: Field[] = ['title', 'slug', 'status', 'sourceStatus', 'priority', 'phase', 'tags', 'date'];
const ROWS_SAMPLED = 50;

/**
 * Finds a tracker's export that has lost columns, or has them in another language. One sign is enough, because a wrong
 * yes costs a click and a wrong no cannot be undone. The user's mapping plays no part, so it cannot hide a sign.
 */
export function seemsFromTracker({ header, rows }: Table, path: string): boolean {
  const columns = columnFinderFor({}).find(header.cells);
  // Only Copper's exports have this column. They say of each item whether it is private.
  if (columns.has('sourceStatus') && columns.has('private')) return false;
  if (TRACKER_FILE.test(lastSegmentOf(path))) return true;

  const keyless = new Set(NO_KEYS.flatMap((field) => columns.get(field) ?? []));
  const sample = rows.slice(0, ROWS_SAMPLED);
  return header.cells.some((name, position) => {
    if (TRACKER_COLUMNS.has(foldName(name))) return true;
    if (keyless.has(position)) return false;
    const cells = sample.map((row) => (row.cells[position] ?? '').slice(0, 300).trim());
    const keys = new Set(cells.filter((cell) => ISSUE_KEY.test(cell) || ISSUE_LINK.test(cell)));
    return keys.size > 0 && 2 * keys.size >= sample.length;
  });
}
