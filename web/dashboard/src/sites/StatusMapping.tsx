import { useState } from 'react';
import type { Status, Warning } from '../api/client';
import { Options } from '../ui/forms';
import { STATUS_NAMES } from '../ui/format';

interface Props {
  warnings: Warning[];
  statusMap: Record<string, Status>;
  onChange: (statusMap: Record<string, Status>) => void;
}

export const isGuessedStatus = ({ code }: Pick<Warning, 'code'>): boolean =>
  ['status_unknown', 'status_given_up', 'status_by_type'].includes(code);

/** Offers each word that Copper could only guess at, beside those that are mapped already. */
export function StatusMapping({ warnings, statusMap, onChange }: Props) {
  // A word stays on the form after its mapping is taken off, so that the choice can be undone.
  const [touched, setTouched] = useState(Object.keys(statusMap));
  const guessed = warnings.filter(isGuessedStatus).flatMap(({ found }) => found ?? []);
  const words = [...new Set([...touched, ...guessed])].sort();
  if (words.length === 0) return null;

  function map(word: string, status: string): void {
    setTouched([...touched, word]);
    const others = Object.entries(statusMap).filter(([each]) => each !== word);
    onChange(Object.fromEntries(status ? [...others, [word, status as Status]] : others));
  }
  return (
    <fieldset>
      <legend>Your status words</legend>
      <small>Say what each word means, and Copper stops guessing.</small>
      {words.map((word) => (
        <label key={word} className="setting">
          <code>{word}</code>
          <select
            aria-label={`Meaning of ${word}`}
            value={Object.hasOwn(statusMap, word) ? statusMap[word] : ''}
            onChange={({ target }) => map(word, target.value)}
          >
            <Options choices={{ '': 'Not mapped', ...STATUS_NAMES }} />
          </select>
        </label>
      ))}
    </fieldset>
  );
}
