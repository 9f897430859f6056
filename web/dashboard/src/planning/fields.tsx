import { useId, useState, type ComponentProps, type Ref } from 'react';
import type { Item } from '../api/client';
import { Badge } from '../ui/badges';
import { dayFromToday, dayName } from '../ui/format';
import { Options } from '../ui/forms';
import { useFilterValues } from './queries';

interface Props {
  label?: string;
  value: string | null;
  onCommit: (value: string | null) => void;
  ref?: Ref<HTMLInputElement>;
}

/** Saves when it is left or on Enter. A date field would otherwise save each half-typed year. */
function CommittedInput({
  label,
  value,
  onCommit,
  ...input
}: Props & Omit<ComponentProps<'input'>, 'value'>) {
  const [typed, setTyped] = useState<string | null>(null);
  function commit({ validity }: HTMLInputElement): void {
    if (typed !== null && validity.valid && typed.trim() !== (value ?? '')) onCommit(typed.trim() || null);
    setTyped(null);
  }
  return (
    <input
      {...input}
      aria-label={label}
      value={typed ?? value ?? ''}
      onChange={({ target }) => setTyped(target.value)}
      onBlur={({ target }) => commit(target)}
      onKeyDown={({ key, currentTarget }) =>
        key === 'Enter' ? commit(currentTarget) : key === 'Escape' && setTyped(null)
      }
    />
  );
}

export function CategoryInput({ label = 'Category', ...props }: Props) {
  const listId = useId();
  const [isWanted, setWanted] = useState(false);
  const known = useFilterValues({}, isWanted).data?.category ?? [];
  return (
    <>
      <CommittedInput
        {...props}
        label={label}
        list={listId}
        maxLength={100}
        placeholder={label}
        autoComplete="off"
        onFocus={() => setWanted(true)}
      />
      <datalist id={listId}>
        <Options choices={known.map((name) => [name, name] as const)} />
      </datalist>
    </>
  );
}

export function TargetDateInput({ label = 'Target date', ...props }: Props) {
  return <CommittedInput {...props} label={label} type="date" min="1970-01-01" max="9999-12-31" />;
}

export const isOverdue = ({ targetDate, status }: Item): boolean =>
  !!targetDate && targetDate < dayFromToday(0) && (status === 'proposed' || status === 'in-progress');

export function TargetDate({ item }: { item: Item }) {
  return (
    item.targetDate && (
      <Badge tone={isOverdue(item) ? 'bad' : 'plain'}>
        {isOverdue(item) ? 'Was due' : 'Due'} {dayName(item.targetDate)}
      </Badge>
    )
  );
}

export function Assignee({ name }: { name: string | undefined }) {
  const initials = name
    ?.split('@')[0]
    ?.match(/(?<![\p{L}\p{M}\d])[\p{L}\d]/gu)
    ?.slice(0, 2)
    .join('');
  return (
    name && (
      <span className="avatar" role="img" aria-label={`Assigned to ${name}`} title={name}>
        {initials?.toUpperCase() ?? '?'}
      </span>
    )
  );
}
