import type { Item } from '../roadmap/item.js';
import { Fields, isBlank, type JsonObject } from '../text/json.js';
import { digestOf, type ImportedDigests } from './digest.js';

/** The fields that both a file and the team can set, apart from the slug and privacy, which have rules of their own. */
export const EDITABLE_FIELDS = [
  'title',
  'status',
  'date',
  'priority',
  'phase',
  'tags',
  'description',
] as const;
type EditableField = (typeof EDITABLE_FIELDS)[number];

/** `removed` stands for the deletion of the item. */
export const EDITS = [...EDITABLE_FIELDS, 'private', 'removed'] as const;
export type Edit = (typeof EDITS)[number];

/** What becomes of the team's edits, where they differ from the file. */
export interface EditOutcomes {
  kept: Edit[];
  overwritten: Edit[];
}

interface Sources {
  /** The file's entry, before it was read. */
  sent: JsonObject;
  /** The entry is a row of a table, and says nothing of the fields that it has no column for. */
  isPartial?: boolean;
  stored?: Item;
  lastImport: ImportedDigests;
  overwrite?: boolean;
}

const EMPTY = digestOf(null);

/**
 * Puts the team's edits into `item`, which was read from a file. An edit gives way only to a value that the file has
 * changed since the last import.
 */
export function keepEdits(item: Item, sources: Sources): EditOutcomes & { digests: ImportedDigests } {
  const { isPartial, stored, lastImport, overwrite } = sources;
  const sent = new Fields(sources.sent);
  const result = { kept: [] as Edit[], overwritten: [] as Edit[], digests: { ...lastImport } };
  for (const field of EDITABLE_FIELDS) {
    if (stored && isPartial && sources.sent[field] === undefined) continue;
    const inFile = (result.digests[field] = digestOf(item[field]));
    if (!stored) continue;
    const current = digestOf(stored[field]);
    const last = lastImport[field];
    if (current === inFile || current === (last ?? EMPTY)) continue;

    // An empty cell asks for an empty field, but a description is too much to lose to one that was never filled.
    const isClearing = isPartial && (field !== 'description' || last !== undefined);
    const isMissing = inFile === EMPTY ? !isClearing : isDefault(item, field) && isBlank(sent.get(field));
    const isKept = !overwrite && (inFile === last || isMissing);
    if (isKept) copyField(stored, item, field);
    result[isKept ? 'kept' : 'overwritten'].push(field);
  }
  return result;
}

/** Whether the field has the value that an entry without it gets. */
const isDefault = ({ title, slug, status }: Item, field: EditableField) =>
  (field === 'title' && title === slug) || (field === 'status' && status === 'proposed');

function copyField(from: Item, to: Item, field: EditableField): void {
  Object.assign(to, { [field]: from[field] });
  if (field === 'status') to.sourceStatus = from.sourceStatus;
  if (field === 'description') to.tasks = from.tasks;
}
