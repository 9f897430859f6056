import { type ReactNode, useState } from 'react';
import { capitalized } from './format';
import { Icon } from './Icon';
import { Notice } from './states';
import { OVERTAKEN, useFollowStored } from './stored-values';

interface Props<Entry> {
  noun: string;
  /** The form gets this field once for each group. Its value starts the names of that group's fields. */
  name: string;
  stored?: Entry[];
  min?: number;
  max: number;
  children: (prefix: string, stored: Entry | undefined, index: number) => ReactNode;
}

/** Groups of fields that can be added and removed. */
export function RepeatedFields<Entry>({ noun, name, stored = [], min = 0, max, children }: Props<Entry>) {
  const storedGroups = (firstKey: number) =>
    Array.from({ length: Math.max(min, stored.length) }, (_, index) => ({
      key: firstKey + index,
      entry: stored[index],
    }));
  const [groups, setGroups] = useState(() => storedGroups(0));
  const nextKey = (groups.at(-1)?.key ?? 0) + 1;
  const { noteEdit, isOvertaken } = useFollowStored(stored, () => setGroups(storedGroups(nextKey)));
  function change(next = groups): void {
    noteEdit(null);
    setGroups(next);
  }
  const add = () => change([...groups, { key: nextKey, entry: undefined }]);
  return (
    <>
      {isOvertaken && <Notice tone="warn">{OVERTAKEN}</Notice>}
      {groups.map(({ key, entry }, index) => (
        <fieldset key={key} className="repeated" onChange={() => change()}>
          <legend>
            {capitalized(noun)} {index + 1}
          </legend>
          <input type="hidden" name={name} value={`${name}[${index}].`} />
          {children(`${name}[${index}].`, entry, index)}
          {groups.length > min && (
            <div className="row">
              <button
                type="button"
                className="quiet"
                onClick={() => change(groups.filter((group) => group.key !== key))}
              >
                Remove this {noun}
              </button>
            </div>
          )}
        </fieldset>
      ))}
      {groups.length < max && (
        <div className="row">
          <button type="button" onClick={add}>
            <Icon name="plus" /> Add a {noun}
          </button>
        </div>
      )}
    </>
  );
}
