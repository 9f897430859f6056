import { foldWord } from './characters.js';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export const objectsIn = (list: unknown): JsonObject[] => (isList(list) ? list.filter(isObject) : []);

/** Senders write "no value" as a missing key, `null` or an empty string. */
export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
}

/** Looks keys up whatever their letter case, spaces, hyphens and underscores. */
export class Fields {
  private keysByFolded?: Map<string, string>;

  constructor(private readonly object: JsonObject) {}

  /** The key as the sender spelled it. An exact match wins. */
  keyOf(name: string): string | undefined {
    if (Object.hasOwn(this.object, name)) return name;
    // Sorted, so that the choice between two spellings does not depend on the order of the keys.
    this.keysByFolded ??= new Map(
      Object.keys(this.object)
        .sort()
        .map((key) => [foldKey(key), key]),
    );
    return this.keysByFolded.get(foldKey(name));
  }

  get(name: string): unknown {
    const key = this.keyOf(name);
    return key === undefined ? undefined : this.object[key];
  }
}

export function foldKey(key: string): string {
  return /^[A-Za-z]*$/.test(key) ? key.toLowerCase() : foldWord(key);
}

/** Checked on the text, so that a hostile document is refused before it is built in memory. */
export function isNestedDeeperThan(json: string, limit: number): boolean {
  let depth = 0;
  for (let index = 0; index < json.length; index += 1) {
    const character = json[index];
    if (character === '"') index = closingQuote(json, index);
    else if (character === '}' || character === ']') depth -= 1;
    else if ((character === '{' || character === '[') && ++depth > limit) return true;
  }
  return false;
}

export function closingQuote(json: string, opening: number): number {
  for (let quote = json.indexOf('"', opening + 1); quote !== -1; quote = json.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (json[quote - backslashes - 1] === '\\') backslashes += 1;
    if (backslashes % 2 === 0) return quote;
  }
  return json.length;
}

/** Rewrites every string and key of a parsed document. It works in place, since replies can be large. */
export function rewriteStrings(value: unknown, rewrite: (text: string) => string): unknown {
  if (typeof value === 'string') return rewrite(value);
  if (isList(value)) {
    value.forEach((entry, index) => (value[index] = rewriteStrings(entry, rewrite)));
  } else if (isObject(value)) {
    for (const key of Object.keys(value)) {
      const entry = rewriteStrings(value[key], rewrite);
      const newKey = rewrite(key);
      if (newKey === key && entry === value[key]) continue;
      Reflect.deleteProperty(value, key);
      // Plain assignment would treat a key named __proto__ as the prototype.
      Object.defineProperty(value, newKey, {
        value: entry,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
  }
  return value;
}
