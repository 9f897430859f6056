import { Findings, type Location } from '../findings/findings.js';
import { LIMITS, withCommas } from '../limits.js';
import { reportEncoding } from '../reply/parse-body.js';
import { toStorableText, withUnixLineEnds } from '../text/characters.js';
import { decodeText } from '../text/decode.js';
import { kindOfFile } from './file-kinds.js';
import { readMarkdownFile, slugOfFile } from './markdown-file.js';
import { readReplyFile } from './reply-file.js';
import {
  type Candidate,
  type FilePart,
  type ImportOptions,
  type RejectedFile,
  UnreadableFile,
  UploadTooLarge,
} from './sources.js';
import { readTableFile } from './table-file.js';

/**
 * Errors are never merged, so that each names its file and row. Warnings are merged within a file, and notices
 * across all files.
 */
export const newImportFindings = (): Findings =>
  new Findings(({ path }, severity) => {
    if (severity === 'notice') return '';
    return severity === 'error' ? path : path.slice(0, path.indexOf(':'));
  });

/** Parses files into candidates, each of which should be one item. One bad file never stops the others. */
export function collectCandidates(
  parts: Array<FilePart | RejectedFile>,
  options: ImportOptions,
  findings: Findings,
): Candidate[] {
  const candidates: Candidate[] = [];
  for (const part of parts) {
    const place = findings.at('roadmaps', `${part.name}:`, 'file');
    try {
      if ('reason' in part) throw new UnreadableFile(part.reason, part.fix);
      candidates.push(...readPart(part, options, findings, place));
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      place.report('file_unreadable', { reason: error.message, fix: error.fix });
      const kind = kindOfFile(part.name);
      const slug = kind === 'markdown' ? slugOfFile(part.name) : undefined;
      candidates.push({ place, entry: undefined, slug, isForeign: !kind && !error.fix });
    }
    checkItemCount(candidates.length);
  }
  return candidates;
}

export function checkItemCount(count: number): void {
  if (count <= LIMITS.items) return;
  throw new UploadTooLarge(
    `The upload has more than ${withCommas(LIMITS.items)} items, which is the most that a site holds.`,
  );
}

function readPart(part: FilePart, options: ImportOptions, findings: Findings, place: Location): Candidate[] {
  const kind = kindOfFile(part.name);
  if (kind === 'reply') return readReplyFile(part, findings);
  const decoded = decodeText(part.bytes, options.encoding);
  if (decoded.text.trim() === '') throw new UnreadableFile('it is empty', 'Fill it in, or leave it out.');
  // A stored description may well be full of control characters, as a pasted terminal log is.
  if (!part.isExport && isBinary(part.bytes, decoded.text))
    throw new UnreadableFile('it is not text', 'Save it as UTF-8 text.');
  if (decoded.doubt !== 'mislabelled') reportEncoding(decoded, place);

  const text = toStorableText(decoded.text);
  if (text !== decoded.text) place.report('text_repaired');
  // Ctrl-Z ends files from some DOS and Windows programs.
  const content = text.endsWith('\x1a') && !part.isExport ? text.slice(0, -1) : text;
  return kind === 'table'
    ? readTableFile(content, options, place, part.offset)
    : readMarkdownFile(part.name, withUnixLineEnds(content), place);
}

/**
 * Recognizes a binary file by the signature of an archive, an image or a document, or by its many control characters.
 */
function isBinary(bytes: Buffer, text: string): boolean {
  if (/^(?:504b0304|89504e47|ffd8ff|25504446|d0cf11e0|1f8b)/.test(bytes.toString('hex', 0, 4))) return true;
  const start = text.slice(0, 4_096);
  return start.replace(/\P{Cc}|\s/gu, '').length > 8 + start.length / 12;
}
