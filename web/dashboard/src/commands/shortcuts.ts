import { useLayoutEffect, useRef, type RefObject } from 'react';
import { loadPreference } from '../shell/preferences';

export const COMMAND_KEY = /Mac|iP/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

/** By key, such as `c`, `g r` for one key after another, or `mod+k` with Ctrl or ⌘. */
type Shortcuts = Record<string, (() => void) | false | undefined>;

const SEQUENCE_MS = 1_500;
const TEXT_FIELDS = 'input:not([type=checkbox], [type=radio]), textarea, select';

const active = new Set<RefObject<Shortcuts>>();
let firstKeyAt = -Infinity;

/** People who dictate, or whose hands are unsteady, need to be able to turn them off. */
export const areSingleKeysOn = (): boolean => loadPreference('shortcuts') !== 'off';

function nameOf(event: KeyboardEvent): string | null {
  const key = event.key.toLowerCase();
  const isTyping = event.target instanceof Element && event.target.matches(TEXT_FIELDS);
  // On some keyboards a character such as / is typed with AltGr, which Windows reports as Ctrl and Alt.
  if (!event.getModifierState('AltGraph')) {
    if (event.altKey) return null;
    // In a text field, Ctrl and A must still select its text.
    if (event.ctrlKey || event.metaKey) return isTyping && key !== 'k' ? null : `mod+${key}`;
  }
  if (!areSingleKeysOn() || isTyping) return null;
  const isSecondKey = event.timeStamp - firstKeyAt < SEQUENCE_MS;
  firstKeyAt = key === 'g' && !isSecondKey ? event.timeStamp : -Infinity;
  return isSecondKey ? `g ${key}` : key;
}

document.addEventListener('keydown', (event) => {
  // A browser that fills in a form sends this event without a key.
  if (!event.key || event.defaultPrevented || event.isComposing || document.querySelector('dialog[open]'))
    return;
  const name = nameOf(event);
  const run = name && [...active].map(({ current }) => current[name]).find(Boolean);
  if (!run) return;
  event.preventDefault();
  run();
});

/** They work while the component is shown, and neither in a text field nor behind a dialog. */
export function useShortcuts(shortcuts: Shortcuts): void {
  const latest = useRef(shortcuts);
  useLayoutEffect(() => void (latest.current = shortcuts));
  useLayoutEffect(() => {
    active.add(latest);
    return () => void active.delete(latest);
  }, []);
}

const ROWS = 'main :is(.card, tbody tr, .timeline li)';

/** Moves the focus to the link of the next or the previous card or row. */
export function focusRow(step: 1 | -1): void {
  const rows = [...document.querySelectorAll(ROWS)].filter((row) => row.querySelector('a, button'));
  const index = rows.findIndex((row) => row.contains(document.activeElement));
  rows[index === -1 ? 0 : index + step]?.querySelector<HTMLElement>('a, button')?.focus();
}
