import type { FastifyRequest } from 'fastify';
import type { UploadedFile } from '../../format/import/sources.js';
import type { Row } from '../../platform/database/database.js';
import { invalidField, Problem } from '../../platform/http/problem.js';
import type { Spool } from '../../platform/spool.js';
import type { Field } from '../fields.js';
import { chooseDecoder, type EncodingClues } from './form-encoding.js';
import { FORM_LIMITS, type RawForm, tooManyFields, tooMuchText } from './form-limits.js';
import { readJsonFields } from './json-fields.js';
import { readMultipart } from './multipart.js';

export interface SentForm {
  pairs: Field[];
  files: UploadedFile[];
  warnings: string[];
}

export async function readSubmission(
  request: FastifyRequest,
  spool: Spool,
  form: Row.Form,
): Promise<SentForm> {
  const { 'content-type': contentType = '', 'accept-language': language } = request.headers;
  const clues = { declared: /charset="?([\w-]+)/i.exec(contentType)?.[1], fallback: form.encoding, language };
  if (!/^multipart\/form-data/i.test(contentType))
    return readBody(Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0), contentType, clues);

  const raw = await readMultipart(request.raw, spool);
  if (raw.files.length > 0 && !form.acceptsFiles) throw invalidField('', 'This form takes no files.');
  return decodeForm(raw, clues);
}

function readBody(body: Buffer, contentType: string, clues: EncodingClues): SentForm {
  // Percent-encoding makes three bytes of one.
  if (body.length > 3 * FORM_LIMITS.textBytes) throw tooMuchText();
  const bytes = body.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  // fetch labels a JSON string as text/plain, and curl as a form, unless they are told otherwise.
  if (/^[^;]*json/i.test(contentType) || /^\s*\{\s*["}]/.test(bytes)) {
    if (body.length > FORM_LIMITS.textBytes) throw tooMuchText();
    const { decode, warnings } = chooseDecoder([body], clues);
    return { pairs: readJsonFields(decode(body)), files: [], warnings };
  }
  if (!/^(?:$|text\/plain|application\/x-www-form-urlencoded)/i.test(contentType))
    throw new Problem(415, 'unsupported_media_type', 'Send JSON, a URL-encoded form or multipart/form-data.');

  // A form with enctype="text/plain" ends each field with a line break, and encodes nothing.
  const isPlain = /^text\/plain/i.test(contentType) && bytes.endsWith('\r\n');
  const entries = isPlain
    ? bytes.slice(0, -2).split(/\r\n(?=[^\r\n=]{1,200}=)/)
    : bytes.split('&').filter(Boolean);
  if (entries.length > FORM_LIMITS.fields) throw tooManyFields();
  const toBytes = (text: string) => Buffer.from(isPlain ? text : unescapeBytes(text), 'latin1');
  const pairs = entries.map((entry): [Buffer, Buffer] => {
    const at = entry.includes('=') ? entry.indexOf('=') : entry.length;
    return [toBytes(entry.slice(0, at)), toBytes(entry.slice(at + 1))];
  });
  if (pairs.flat().reduce((sum, { length }) => sum + length, 0) > FORM_LIMITS.textBytes) throw tooMuchText();
  return decodeForm({ pairs, files: [] }, clues);
}

/** Node's own parsers assume UTF-8, and replace every other byte. */
const unescapeBytes = (text: string) =>
  text
    .replaceAll('+', ' ')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

function decodeForm({ pairs, files }: RawForm, clues: EncodingClues): SentForm {
  // A browser fills a hidden field of this name with the encoding that it has used.
  const named = pairs.find(([name]) => name.toString() === '_charset_')?.[1].toString();
  const { decode, warnings } = chooseDecoder([...pairs.flat(), ...files.map(({ name }) => name)], {
    ...clues,
    declared: named || clues.declared,
  });
  return {
    pairs: pairs.map(([name, value]) => [decode(name), decode(value)]),
    files: files.map((file) => ({ ...file, name: decode(file.name) })),
    warnings,
  };
}
