import { type QueryKey, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Search } from './filters';
import type { Values } from './forms';
import { QueryResult } from './states';

export interface Choice {
  id: string;
  label: string;
  note?: string;
}

interface Props {
  label: string;
  /** Identifies the list, together with the text that was typed. */
  queryKey: QueryKey;
  search: (text: string) => Promise<Choice[]>;
}

/** Chooses one of more records than a select could list. The form gets its id as `choice`. */
export function Picker({ label, queryKey, search }: Props) {
  const [text, setText] = useState('');
  const found = useQuery({ queryKey: [...queryKey, text], queryFn: () => search(text) });
  return (
    <fieldset className="stack tight">
      <legend className="unseen">{label}</legend>
      <Search label={label} value={text} onChange={setText} />
      <QueryResult query={found}>
        {(choices) =>
          choices.length === 0 ? (
            <p className="muted">Nothing matches.</p>
          ) : (
            choices.map(({ id, label, note }) => (
              <label key={id} className="check">
                <input type="radio" name="choice" value={id} required /> <span>{label}</span>
                {note && <small>{note}</small>}
              </label>
            ))
          )
        }
      </QueryResult>
    </fieldset>
  );
}

/** A picker has no input to be required while its list is empty or loading. */
export function choiceOf({ text }: Values): string {
  if (!text('choice')) throw new Error('Choose one from the list.');
  return text('choice');
}
