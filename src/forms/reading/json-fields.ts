import { isObject, type JsonObject } from '../../format/text/json.js';
import { parseJson } from '../../platform/http/json-body.js';
import { invalidField } from '../../platform/http/problem.js';
import type { Field } from '../fields.js';
import { FORM_LIMITS, tooManyFields } from './form-limits.js';

const TOKENS = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[[\]{}]|-?\d[\d.eE+-]*/g;

const losesDigits = (literal: string) =>
  !Number.isFinite(Number(literal)) ||
  (literal.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '').length > 15 &&
    String(Number(literal)) !== literal);

/**
 * The fields of a JSON object, in their order. JSON.parse alone would keep only the last of a repeated name, and round
 * a long number such as an order's, which is kept as text here.
 */
export function readJsonFields(text: string): Field[] {
  if (!isObject(parseJson(Buffer.from(text)))) throw invalidField('', 'The body must be a JSON object');
  let depth = 0;
  let count = 0;
  const numbered = text.replace(/^\uFEFF/, '').replace(TOKENS, (token, string?: string, colon?: string) => {
    if (string) return colon && depth === 1 ? `"${++count}:${token.slice(1)}` : token;
    if (/^[-\d]/.test(token)) return losesDigits(token) ? `"${token}"` : token;
    depth += '[{'.includes(token) ? 1 : -1;
    return token;
  });
  if (count > FORM_LIMITS.fields) throw tooManyFields();
  return Object.entries(JSON.parse(numbered) as JsonObject).map(([name, value]) => [
    name.slice(name.indexOf(':') + 1),
    value,
  ]);
}
