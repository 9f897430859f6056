import type { Location } from '../findings/findings.js';
import { reportEncoding } from '../reply/parse-body.js';
import { toStorableText } from '../text/characters.js';
import { type Decoded, decodeText } from '../text/decode.js';
import { type FilePart, UnreadableFile } from './sources.js';

/** A file's text, which can be stored. A file that is not valid in the `encoding` that was chosen is refused. */
export function decodeFile(
  { bytes, isExport }: Pick<FilePart, 'bytes' | 'isExport'>,
  encoding: string | undefined,
  place: Location,
): string {
  const decoded = decodeText(bytes, encoding);
  if (decoded.text.trim() === '') throw new UnreadableFile('it is empty', 'Fill it in, or leave it out.');
  // A stored description may well be full of control characters, as a pasted terminal log is.
  if (!isExport && isBinary(bytes, decoded.text))
    throw new UnreadableFile('it is not text', 'Save it as UTF-8 text.');
  if (encoding && hasInvalidBytes(decoded)) throw notInEncoding(encoding);
  if (decoded.doubt !== 'mislabelled') reportEncoding(decoded, place);

  const text = toStorableText(decoded.text);
  if (text !== decoded.text) place.report('text_repaired');
  // Ctrl-Z ends files from some DOS and Windows programs.
  return text.endsWith('\x1a') && !isExport ? text.slice(0, -1) : text;
}

/** No encoding but Unicode's has the replacement character, so there it stands for bytes that could not be read. */
const hasInvalidBytes = ({ text, encoding, doubt }: Decoded) =>
  doubt === 'guessed' || doubt === 'damaged' || (!encoding.startsWith('utf-') && text.includes('\uFFFD'));

const notInEncoding = (encoding: string) =>
  new UnreadableFile(
    `it is not valid ${encoding.toUpperCase()}, and does not say which encoding it has`,
    'The same bytes are different letters in Windows-1252 (Western European), Windows-1251 (Cyrillic) and others. Choose its encoding, or save it as UTF-8.',
  );

/**
 * Recognizes a binary file by the signature of an archive, an image or a document, or by its many control characters.
 */
function isBinary(bytes: Buffer, text: string): boolean {
  if (/^(?:504b0304|89504e47|ffd8ff|25504446|d0cf11e0|1f8b)/.test(bytes.toString('hex', 0, 4))) return true;
  const start = text.slice(0, 4_096);
  return start.replace(/\P{Cc}|\s/gu, '').length > 8 + start.length / 12;
}
