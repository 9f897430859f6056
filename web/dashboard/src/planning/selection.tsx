import { createContext, use, useEffect, useState, type MouseEvent } from 'react';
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
}

export const SelectionContext = createContext<ItemSelection | null>(null);

/** The selection is dropped whenever `view` changes, so that an edit never reaches items that are out of sight. */
export function useSelectionState(view: string): ItemSelection {
  const [state, setState] = useState({ view, items: [] as Item[] });
  const [shown] = useState(() => new Map<string, Item>());
  if (state.view !== view) setState({ view, items: [] });
  return {
    items: state.items,
    shown,
    has: ({ id }) => state.items.some((item) => item.id === id),
    clear: () => setState({ view, items: [] }),
    set(items, isSelected) {
      const others = state.items.filter(({ id }) => !items.some((item) => item.id === id));
      const next = isSelected ? [...others, ...items] : others;
      if (next.length > MAX_SELECTED)
        showToast({ text: `At most ${MAX_SELECTED} items can be selected at a time.` });
      setState({ view, items: next.slice(0, MAX_SELECTED) });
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
  useEffect(() => {
    shown?.set(item.id, item);
    return () => void (shown?.get(item.id) === item && shown.delete(item.id));
  }, [shown, item]);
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
