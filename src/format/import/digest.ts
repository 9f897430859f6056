import { createHash } from 'node:crypto';

/**
 * What the last import gave to each field. Only a digest of each value is kept: that shows whether the file or the
 * team has changed it since, takes little space, and holds no words that an erasure would have to find.
 */
export type ImportedDigests = Partial<Record<string, string>>;

/** `null`, an empty text and an empty list have the same digest. */
export function digestOf(value: string | number | boolean | string[] | null): string {
  const text = Array.isArray(value) ? value.join('\n') : String(value ?? '');
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}
