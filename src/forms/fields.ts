import { toStorableText, withUnixLineEnds } from '../format/text/characters.js';
import { toSingleLine } from '../platform/mail/mail.js';

/** A name with its value, which is text, a list of texts for a repeated name, or whatever a JSON body held. */
export type Field = [name: string, value: unknown];

/** Names are kept in a list and a Map, and never as an object's keys, so that `__proto__` is a name like any other. */
export function groupFields(pairs: Field[]): Field[] {
  const values = new Map<string, unknown[]>();
  for (const [name, value] of pairs) values.set(name, [...(values.get(name) ?? []), value]);
  return [...values].map(([name, all]) => [name, all.length === 1 ? all[0] : all]);
}

export const storedFieldsOf = ({ fields }: { fields: string }): Field[] => JSON.parse(fields) as Field[];

/** Each of a field's values as text. */
export const textsOf = (value: unknown): string[] =>
  [value].flat().map((each) => (typeof each === 'string' ? each : each === null ? '' : JSON.stringify(each)));

/** For mail, chat, search and CSV, which cannot hold a NUL. */
export const textOf = (value: unknown): string => withUnixLineEnds(toStorableText(textsOf(value).join(', ')));

/** A value's further lines are indented, so that they cannot pose as another field or as Copper's own text. */
export const linesOf = (fields: Field[]): string[] =>
  fields.map(
    ([name, value]) =>
      `${toSingleLine(toStorableText(name))}: ${textOf(value).split('\n').map(toSingleLine).join('\n    ')}`,
  );

export function findText(fields: Field[], name: RegExp): string | undefined {
  return fields.flatMap(([each, value]) => (name.test(each) ? textOf(value).trim() : [])).find(Boolean);
}
