import { useState } from 'react';
import type { Item, ItemDetail, Schemas, Status } from '../api/client';
import { loadPreference, savePreference } from '../shell/preferences';
import type { FieldChange } from './Changes';

/** An item as its form holds it. */
export function toFields(item: ItemDetail) {
  const { title, status, priority, phase, date, tags, slug, description } = item;
  return {
    title,
    status: status as string,
    priority: priority ?? '',
    phase: phase?.toString() ?? '',
    date: date ?? '',
    tags: tags.join(', '),
    slug,
    description,
    private: item.private ? 'yes' : 'no',
  };
}

export type Fields = Record<keyof ReturnType<typeof toFields>, string>;

export function differences(from: Fields, to: Fields): FieldChange[] {
  return (Object.keys(from) as Array<keyof Fields>)
    .filter((field) => from[field] !== to[field])
    .map((field) => ({ field, from: from[field], to: to[field] }));
}

/** Only the fields that were edited are sent, so that someone else's changes to the others stay. */
export function toUpdate(edits: Partial<Fields>): Schemas['UpdateItemDto'] {
  const { status, priority, phase, date, tags, ...texts } = edits;
  const unlessEmpty = <Value>(text: string | undefined, value: Value) =>
    text === undefined ? undefined : text === '' ? null : value;
  return {
    ...texts,
    status: status as Status | undefined,
    priority: unlessEmpty(priority, priority as Item['priority']),
    phase: unlessEmpty(phase, Number(phase)),
    date: unlessEmpty(date, date),
    tags: tags?.split(','),
    private: edits.private === undefined ? undefined : edits.private === 'yes',
  };
}

interface Draft {
  /** The version that the edits began from, and its fields. */
  version: number;
  base: Fields;
  edits: Partial<Fields>;
}

/** Keeps unsaved edits across a reload, an expired session and someone else's save. */
export function useDraft(item: ItemDetail) {
  const key = `draft:${item.id}`;
  const [kept, setKept] = useState(
    () => JSON.parse(loadPreference(key, 'sessionStorage') ?? 'null') as Draft | null,
  );
  const draft = kept ?? { version: item.version, base: toFields(item), edits: {} };

  function keep(next: Draft | null): void {
    setKept(next);
    savePreference(key, next && JSON.stringify(next), 'sessionStorage');
  }
  return {
    ...draft,
    edit: (field: keyof Fields, value: string) =>
      keep({ ...draft, edits: { ...draft.edits, [field]: value } }),
    discard: () => keep(null),
  };
}
