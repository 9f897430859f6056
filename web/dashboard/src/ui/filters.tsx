import { useEffect, useRef, useState } from 'react';
import { useTeam } from '../shell/team';
import { type Choices, Options } from './forms';

interface FilterProps {
  label: string;
  /** The label of the option that applies no filter. */
  any: string;
  value: string | undefined;
  choices: Choices;
  onChange: (value: string) => void;
}

export function Filter({ label, any, value = '', choices, onChange }: FilterProps) {
  const entries = Array.isArray(choices) ? choices : Object.entries(choices);
  // A link may name a value that nothing has any more, and the control must still show why the list is empty.
  const isListed = value === '' || entries.some(([each]) => each === value);
  return (
    <select
      aria-label={label}
      className={value ? 'set' : undefined}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    >
      <Options choices={[['', any], ...entries, ...(isListed ? [] : [[value, value] as const])]} />
    </select>
  );
}

export function SiteFilter(props: Pick<FilterProps, 'value' | 'onChange'>) {
  return (
    <Filter
      label="Site"
      any="All sites"
      choices={useTeam().sites.map(({ slug, name }) => [slug, name] as const)}
      {...props}
    />
  );
}

/** A tag is chosen by a click on it in a list, so this only shows that choice and lets it be undone. */
export function ChosenTagFilter(props: Pick<FilterProps, 'value' | 'onChange'>) {
  return !!props.value && <Filter label="Tag" any="Any tag" choices={[]} {...props} />;
}

export function Search({ label, value = '', onChange }: Pick<FilterProps, 'label' | 'value' | 'onChange'>) {
  const [typed, setTyped] = useState<string | null>(null);
  const timer = useRef<number>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  function type(text: string): void {
    setTyped(text);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      onChange(text);
      setTyped(null);
    }, 250);
  }
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      maxLength={200}
      value={typed ?? value}
      onChange={({ target }) => type(target.value)}
    />
  );
}

export function Toggle<Value extends string>({
  label,
  value,
  choices,
  onChange,
}: {
  label: string;
  value: Value;
  choices: Record<Value, string>;
  onChange: (value: Value) => void;
}) {
  return (
    <div className="toggle" role="group" aria-label={label}>
      {(Object.keys(choices) as Value[]).map((each) => (
        <button key={each} type="button" aria-pressed={each === value} onClick={() => onChange(each)}>
          {choices[each]}
        </button>
      ))}
    </div>
  );
}
