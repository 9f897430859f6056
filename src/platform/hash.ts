import { createHash } from 'node:crypto';

export const sha256 = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('hex');

/** The same for equal JSON values, whatever the order of their keys. It is quicker than writing them out as JSON. */
export const hashJson = (value: unknown): string => sha256(spell(value));

function spell(value: unknown): string {
  // With its length in front, a text needs no escaping to be told from what follows it.
  if (typeof value === 'string') return `${value.length}"${value}`;
  if (typeof value !== 'object' || value === null) return `${String(value)};`;
  if (Array.isArray(value)) return `[${value.map(spell).join('')}]`;
  let fields = '';
  for (const key of Object.keys(value).sort()) fields += spell(key) + spell(Reflect.get(value, key));
  return `{${fields}}`;
}
