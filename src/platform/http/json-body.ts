import { isUtf8 } from 'node:buffer';
import { LIMITS, withCommas } from '../../format/limits.js';
import { closingQuote } from '../../format/text/json.js';
import { invalidField } from './problem.js';

// Parsing and validating take time for each value, and class-transformer takes quadratic time for an object's fields.
// The largest valid body, a batch of 500 items with 100 tags each, stays below these limits.
const MAX_VALUES = 100_000;
const MAX_FIELDS = 10_000;
const MAX_FIELDS_OF_OBJECT = 1_000;

export function parseJson(bytes: Buffer): unknown {
  if (!isUtf8(bytes)) throw invalidField('', 'The body must be UTF-8');
  const text = bytes.toString().replace(/^\uFEFF/, '');
  const excess = findExcess(text);
  if (excess) throw invalidField('', `The body ${excess}`);
  try {
    return JSON.parse(text);
  } catch {
    throw invalidField('', 'The body is not valid JSON');
  }
}

/** Checked on the text, so that a hostile body is refused before it is built in memory. */
function findExcess(json: string): string | null {
  const marks = /["[\]{},:]/g;
  /** For each list or object that is open, the number of its fields. */
  const open: number[] = [];
  let values = 0;
  let fields = 0;
  for (let found = marks.exec(json); found; found = marks.exec(json)) {
    const [mark] = found;
    if (mark === '"') marks.lastIndex = closingQuote(json, found.index) + 1;
    else if (mark === '[' || mark === '{') open.push(0);
    else if (mark === ']' || mark === '}') open.pop();
    else if (mark === ':') open.push((open.pop() ?? 0) + 1);

    if (open.length > LIMITS.depth) return `is nested more than ${LIMITS.depth} deep`;
    // A text or a field's name has two marks: its opening quote, and the comma, colon or bracket after it.
    if (++values > 2 * MAX_VALUES) return `has more than ${withCommas(MAX_VALUES)} values`;
    if (mark === ':' && ++fields > MAX_FIELDS) return `has more than ${withCommas(MAX_FIELDS)} fields`;
    if ((open.at(-1) ?? 0) > MAX_FIELDS_OF_OBJECT)
      return `has an object of more than ${withCommas(MAX_FIELDS_OF_OBJECT)} fields`;
  }
  return null;
}
