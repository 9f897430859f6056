import { createContext, use, useLayoutEffect, useReducer, useState, type MouseEvent } from 'react';
import type { Item } from '../api/client';
import { showToast } from '../ui/toasts';

/** As many as one request may change. */
const MAX_SELECTED = 500;

export interface ItemSelection {
  items: Item[];
  has: (item: Item) => boolean;
  set: (items: Item[], isSelected: boolean) => void;
  clear: () => void;
  /** The items on screen by id, for the keyboard and for ranges. */
  shown: Map<string, Item>;
  /** For when a selected item has left the screen, or come back. */
  recount: () => void;
}

export const SelectionContext = createContext<ItemSelection | null>(null);

/**
 * Only items on screen count as selected, so that an edit never reaches one that is out of sight. The selection is dropped
 * whenever `view` changes.
 */
export function useSelectionState(view: string): ItemSelection {
  const [state, setState] = useState({ view, ids: [] as string[] });
  const [shown] = useState(() => new Map<string, Item>());
  const [, recount] = useReducer((count: number) => count + 1, 0);
  if (state.view !== view) setState({ view, ids: [] });
  const selected = state.ids.flatMap((id) => shown.get(id) ?? []);
  return {
    items: selected,
    shown,
    recount,
    has: ({ id }) => state.ids.includes(id),
    clear: () => setState({ view, ids: [] }),
    set(items, isSelected) {
      const others = selected.filter(({ id }) => !items.some((item) => item.id === id));
      const next = isSelected ? [...others, ...items] : others;
      if (next.length > MAX_SELECTED)
        showToast({ text: `At most ${MAX_SELECTED} items can be selected at a time.` });
      setState({ view, ids: next.slice(0, MAX_SELECTED).map(({ id }) => id) });
    },
  };
}

/** The items on screen, in the order of the page. */
export function shownItems(
  { shown }: ItemSelection,
  within: ParentNode | null | undefined = document,
): Item[] {
  return [...(within?.querySelectorAll<HTMLElement>('[data-item]') ?? [])].flatMap(
    ({ dataset }) => shown.get(dataset.item ?? '') ?? [],
  );
}

export const focusedItem = (selection: ItemSelection): Item | undefined =>
  shownItems(selection, document.activeElement?.closest('.card, tr, .timeline li') ?? null)[0];

/** With Shift, a click takes in everything from the item that was selected last. */
export function SelectBox({ item }: { item: Item }) {
  const selection = use(SelectionContext);
  const shown = selection?.shown;
  useLayoutEffect(() => {
    shown?.set(item.id, item);
    return () => void (shown?.get(item.id) === item && shown.delete(item.id));
  }, [shown, item]);
  const recount = selection?.has(item) ? selection.recount : undefined;
  useLayoutEffect(() => {
    recount?.();
    return recount;
  }, [recount]);
  if (!selection) return null;

  const onClick = ({ shiftKey }: MouseEvent) => {
    const all = shownItems(selection);
    const ends = [selection.items.at(-1), item].map((end) => all.findIndex(({ id }) => id === end?.id));
    selection.set(
      shiftKey && !ends.includes(-1) ? all.slice(Math.min(...ends), Math.max(...ends) + 1) : [item],
      !selection.has(item),
    );
  };
  return (
    <input
      type="checkbox"
      aria-label={`Select ${item.title}`}
      data-item={item.id}
      checked={selection.has(item)}
      readOnly
      onClick={onClick}
    />
  );
}
