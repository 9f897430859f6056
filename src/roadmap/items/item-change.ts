import { isDeepStrictEqual } from 'node:util';
import { withoutSignatures } from '../../format/featurebase/signed-urls.js';
import type { Item } from '../../format/roadmap/item.js';
import type { Actor, SiteRef } from '../../platform/access/scope.js';
import type { Row } from '../../platform/database/database.js';
import { newId } from '../../platform/ids.js';
import type { ItemSource, StoredItem } from './stored-item.js';

export const CHANGE_KINDS = ['created', 'updated', 'removed', 'restored'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** The description is not listed, because history stores it in separate columns. */
export const COMPARED_FIELDS = [
  'source',
  'slug',
  'title',
  'status',
  'sourceStatus',
  'date',
  'priority',
  'phase',
  'tags',
  'tasks',
  'upstream',
  'private',
  'importedVotes',
] as const;

export interface Author {
  actor: Actor;
  via: Row.RoadmapChange['via'];
}

/** The state that an item is to have. */
export interface ItemEdit {
  before: StoredItem | null;
  after: Item;
  source: ItemSource;
  isRemoved: boolean;
}

export interface FieldChange {
  field: (typeof COMPARED_FIELDS)[number] | 'description';
  from: unknown;
  to: unknown;
}

export interface ItemChange extends ItemEdit {
  itemId: string;
  version: number;
  kind: ChangeKind;
  fields: FieldChange[];
  changesDescription: boolean;
}

export class ItemsChanged {
  constructor(
    readonly site: SiteRef,
    readonly changes: ItemChange[],
  ) {}
}

/** What an edit changes, or `null` if nothing. */
export function toChange(edit: ItemEdit): ItemChange | null {
  const { before, after, source, isRemoved } = edit;
  const fields = COMPARED_FIELDS.map((field) => ({
    field,
    from: before?.[field] ?? (field === 'private' ? false : null),
    to: field === 'source' ? source : (after[field] ?? null),
  })).filter(({ from, to }) => from !== to && (from === null || !isDeepStrictEqual(from, to)));
  // A new item's description is the "from" of its first edit, or else the current one: no need to store it twice.
  const changesDescription = before !== null && isEdited(before.description, after);

  const kind = kindOf(before, isRemoved);
  if (kind === 'updated' && fields.length === 0 && !changesDescription) return null;
  return {
    ...edit,
    itemId: before?.id ?? newId(),
    version: (before?.version ?? 0) + 1,
    kind,
    fields,
    changesDescription,
  };
}

function isEdited(description: string, after: Item): boolean {
  if (description === after.description) return false;
  return !after.upstream || withoutSignatures(description) !== withoutSignatures(after.description);
}

function kindOf(before: StoredItem | null, isRemoved: boolean): ChangeKind {
  if (!before) return 'created';
  if (isRemoved === (before.removedAt !== null)) return 'updated';
  return isRemoved ? 'removed' : 'restored';
}

export const removalOf = (item: StoredItem): ItemEdit => ({
  before: item,
  after: item,
  source: item.source,
  isRemoved: true,
});
