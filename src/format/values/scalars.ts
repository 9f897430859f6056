import { LIMITS } from '../limits.js';
import { isList } from '../text/json.js';

const MAX_NUMBER_LENGTH = 100;

/** A value as one trimmed text, or `null` where it has no such reading. */
export function readText(value: unknown): string | null {
  // YAML reads `title: [WIP]` as a list of one.
  const only = isList(value) && value.length === 1 ? value[0] : value;
  if (typeof only === 'string') return only.trim();
  return typeof only === 'boolean' || Number.isFinite(only) ? String(only) : null;
}

export function readNumber(value: unknown): number | null {
  const text =
    typeof value === 'string' && value.length <= MAX_NUMBER_LENGTH ? withAsciiDigits(value.trim()) : '';
  const number = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : value;
  // Adding zero turns -0 into 0.
  return typeof number === 'number' && Number.isFinite(number) ? number + 0 : null;
}

export function readCount(value: unknown): number | null {
  const count = readNumber(typeof value === 'string' ? withoutGrouping(value.trim()) : value);
  return count !== null && Number.isInteger(count) && count >= 0 && count <= LIMITS.count ? count : null;
}

/** A count has no fraction, so "1,200" and "1.200" can only mean twelve hundred. */
function withoutGrouping(text: string): string {
  return /^[1-9]\d{0,2}(?:[,.'’\s]\d{3}){1,3}$/.test(text) ? text.replace(/\D/g, '') : text;
}

/** East Asian keyboards type full-width digits. */
function withAsciiDigits(text: string): string {
  return text.replace(/[０-９．－]/g, (character) => character.normalize('NFKC'));
}
