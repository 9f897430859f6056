import { useRef } from 'react';
import { flushSync } from 'react-dom';
import type { Item, Status } from '../api/client';
import { useShortcuts } from '../commands/shortcuts';
import { useMemberNames, useTeam } from '../shell/team';
import { Icon } from '../ui/Icon';
import { number, pluralize, PRIORITY_NAMES, STATUS_NAMES } from '../ui/format';
import { Options } from '../ui/forms';
import { CategoryInput, TargetDateInput } from './fields';
import { useItemEdit, type ItemEdit } from './item-edits';
import { focusedItem, shownItems, type ItemSelection } from './selection';

type Field = 'status' | 'priority' | 'assignee' | 'category' | 'targetDate';

/** Edits the selected items. It also holds the roadmap's shortcuts, which act on the focused item if none is selected. */
export function BulkBar({ selection }: { selection: ItemSelection }) {
  const { user } = useTeam();
  const edit = useItemEdit();
  const members = useMemberNames();
  const bar = useRef<HTMLDivElement>(null);
  /** The card that a shortcut has selected just for one edit. */
  const borrowed = useRef<Element>(null);
  const { items } = selection;
  const manual = items.filter(({ source }) => source === 'manual');

  function finish(): void {
    selection.clear();
    if (borrowed.current instanceof HTMLElement) borrowed.current.focus();
    borrowed.current = null;
  }

  function apply(change: Omit<ItemEdit, 'items'>): void {
    edit({ items: change.planning ? items : manual, ...change });
    if (change.action || borrowed.current) finish();
  }

  function openField(field: Field): void {
    const focused = focusedItem(selection);
    if (items.length === 0 && focused) {
      borrowed.current = document.activeElement;
      flushSync(() => selection.set([focused], true));
    }
    const control = bar.current?.querySelector<HTMLElement>(`[data-field=${field}] > :is(select, input)`);
    control?.focus();
    // With its list open, a select does not change, and so save, at each arrow key.
    if (control instanceof HTMLSelectElement && !control.disabled && 'showPicker' in control)
      control.showPicker();
  }

  useShortcuts({
    x() {
      const focused = focusedItem(selection);
      if (focused) selection.set([focused], !selection.has(focused));
    },
    'mod+a': () => selection.set(shownItems(selection), true),
    escape: items.length > 0 && finish,
    s: () => openField('status'),
    p: () => openField('priority'),
    a: () => openField('assignee'),
    l: () => openField('category'),
    t: () => openField('targetDate'),
    i() {
      const targets = items.length > 0 ? items : [focusedItem(selection) ?? []].flat();
      if (targets.length > 0) edit({ items: targets, planning: { assigneeId: user.id } });
    },
  });

  if (items.length === 0) return null;
  const areRemoved = items.some(({ removedAt }) => removedAt);
  const menu = (
    field: Field,
    label: string,
    choices: Record<string, string>,
    change: (value: string | null) => Omit<ItemEdit, 'items'>,
    disabled = false,
  ) => (
    <span data-field={field}>
      <select
        aria-label={label}
        value=""
        disabled={disabled}
        onChange={({ target }) => apply(change(target.value === 'none' ? null : target.value))}
      >
        <Options choices={{ '': label, ...choices }} />
      </select>
    </span>
  );
  const lacksManual = manual.length === 0 || areRemoved;

  return (
    <div
      ref={bar}
      className="bulk-bar"
      role="group"
      aria-label="Edit the selected items"
      onKeyDown={({ key }) => key === 'Escape' && finish()}
    >
      <strong role="status">{number(items.length)} selected</strong>
      {menu(
        'status',
        'Set status',
        STATUS_NAMES,
        (status) => ({ content: { status: status as Status } }),
        lacksManual,
      )}
      {menu(
        'priority',
        'Set priority',
        { ...PRIORITY_NAMES, none: 'None' },
        (priority) => ({ content: { priority: priority as Item['priority'] } }),
        lacksManual,
      )}
      {menu('assignee', 'Assign to', { ...members, none: 'Nobody' }, (assigneeId) => ({
        planning: { assigneeId },
      }))}
      <span data-field="category">
        <CategoryInput
          label="Set category"
          value={null}
          onCommit={(category) => apply({ planning: { category } })}
        />
      </span>
      <label data-field="targetDate">
        Due{' '}
        <TargetDateInput
          label="Due: set target date"
          value={null}
          onCommit={(targetDate) => apply({ planning: { targetDate } })}
        />
      </label>
      <select
        aria-label="Clear a field"
        value=""
        onChange={({ target }) => apply({ planning: { [target.value]: null } })}
      >
        <Options choices={{ '': 'Clear', category: 'Category', targetDate: 'Target date' }} />
      </select>
      {manual.length > 0 && (
        <button
          className={areRemoved ? undefined : 'risky'}
          onClick={() => apply({ action: areRemoved ? 'restore' : 'delete' })}
        >
          {areRemoved ? 'Restore' : 'Delete'}
        </button>
      )}
      <button className="quiet" aria-label="Clear the selection" onClick={finish}>
        <Icon name="close" />
      </button>
      {manual.length < items.length && (
        <small>
          {pluralize(items.length - manual.length, 'synced item')}: only the site can change the status or the
          priority, or delete.
        </small>
      )}
    </div>
  );
}
