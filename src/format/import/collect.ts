import { Findings, type Location } from '../findings/findings.js';
import { inMebibytes, LIMITS, withCommas } from '../limits.js';
import { reportEncoding } from '../reply/parse-body.js';
import { firstCharacters, toStorableText, withUnixLineEnds } from '../text/characters.js';
import { decodeText } from '../text/decode.js';
import { readMarkdownFile, slugOfFile } from './markdown-file.js';
import { readReplyFile } from './reply-file.js';
import {
  type Candidate,
  type ImportOptions,
  type NamedFile,
  UnreadableFile,
  UploadTooLarge,
} from './sources.js';
import { readTableFile } from './table-file.js';
import { listZip, type ZippedFile } from './zip.js';

type Kind = 'markdown' | 'table' | 'reply' | 'zip';

const KINDS = new Map<string, Kind>([
  ...['md', 'markdown', 'mdx'].map((extension) => [extension, 'markdown'] as const),
  // Excel saves tab-separated text as .txt.
  ...['csv', 'tsv', 'tab', 'txt'].map((extension) => [extension, 'table'] as const),
  ['json', 'reply'],
  ['zip', 'zip'],
]);

const SYSTEM_FILE = /(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$|\.git\/|\.gitkeep$|Thumbs\.db$|desktop\.ini$)/i;
const MAX_NAME_LENGTH = 1_000;

export interface Upload {
  candidates: Candidate[];
  findings: Findings;
}

export const kindOfFile = (name: string): Kind | undefined =>
  KINDS.get(/\.([^./]+)$/.exec(name)?.[1]?.toLowerCase() ?? '');

export const isSystemFile = (name: string): boolean => SYSTEM_FILE.test(name);

/**
 * Unpacks files and archives into candidates, each of which should be one item. One bad file never stops the others.
 */
export async function collectUpload(files: NamedFile[], options: ImportOptions = {}): Promise<Upload> {
  const collector = new Collector(options);
  for (const { name, bytes } of files)
    await collector.add({ name, size: bytes.length, read: () => Promise.resolve(bytes) }, false);
  return collector;
}

class Collector implements Upload {
  readonly candidates: Candidate[] = [];
  /**
   * Errors are never merged, so that each names its file and row. Warnings are merged within a file, and notices
   * across all files.
   */
  readonly findings = new Findings(({ path }, severity) => {
    if (severity === 'notice') return '';
    return severity === 'error' ? path : path.slice(0, path.indexOf(':'));
  });
  private bytes = 0;

  constructor(private readonly options: ImportOptions) {}

  async add(file: ZippedFile, isZipped: boolean): Promise<void> {
    if (isSystemFile(file.name)) return;
    const name = firstCharacters(toStorableText(file.name), MAX_NAME_LENGTH);
    const kind = kindOfFile(name);
    const place = this.findings.at('roadmaps', `${name}:`, 'file');
    try {
      if (!kind) throw unknownKind(name);
      if (kind === 'zip') return await this.addArchive(name, file, isZipped);
      this.bytes += file.size;
      if (this.bytes > LIMITS.bytes)
        throw new UploadTooLarge(
          `The files hold more than ${inMebibytes(LIMITS.bytes)} once unzipped. Import them in parts.`,
        );
      this.candidates.push(...this.read(kind, { name, bytes: await file.read() }, place));
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      place.report('file_unreadable', { reason: error.message, fix: error.fix });
      const slug = kind === 'markdown' ? slugOfFile(name) : undefined;
      this.candidates.push({ place, entry: undefined, slug, isForeign: !kind && !error.fix });
    }
    if (this.candidates.length > LIMITS.items) {
      throw new UploadTooLarge(
        `The upload has more than ${withCommas(LIMITS.items)} items, which is the most that a site holds.`,
      );
    }
  }

  private async addArchive(name: string, archive: ZippedFile, isZipped: boolean): Promise<void> {
    if (isZipped) throw new UnreadableFile('it is a zip inside a zip', 'Upload it on its own.');
    const files = (await listZip(await archive.read())).filter((file) => !isSystemFile(file.name));
    if (files.length === 0) throw new UnreadableFile('it holds no files');
    for (const file of files) await this.add({ ...file, name: `${name}/${file.name}` }, true);
  }

  private read(kind: Kind, file: NamedFile, place: Location): Candidate[] {
    if (kind === 'reply') return readReplyFile(file, this.findings);
    const decoded = decodeText(file.bytes, this.options.encoding);
    if (decoded.text.trim() === '') throw new UnreadableFile('it is empty', 'Fill it in, or leave it out.');
    if (isBinary(file.bytes, decoded.text))
      throw new UnreadableFile('it is not text', 'Save it as UTF-8 text.');
    if (decoded.doubt !== 'mislabelled') reportEncoding(decoded, place);

    const text = toStorableText(decoded.text);
    if (text !== decoded.text) place.report('text_repaired');
    // Ctrl-Z ends files from some DOS and Windows programs.
    const content = text.endsWith('\x1a') ? text.slice(0, -1) : text;
    return kind === 'table'
      ? readTableFile(content, this.options, place)
      : readMarkdownFile(file.name, withUnixLineEnds(content), place);
  }
}

function unknownKind(name: string): UnreadableFile {
  if (/\.(?:xlsx?|ods|numbers)$/i.test(name))
    return new UnreadableFile('it is a workbook', 'Save the sheet as CSV.');
  return new UnreadableFile('its name does not end in .md, .csv, .tsv, .txt, .json or .zip');
}

/**
 * Recognizes a binary file by the signature of an archive, an image or a document, or by its many control characters.
 */
function isBinary(bytes: Buffer, text: string): boolean {
  if (/^(?:504b0304|89504e47|ffd8ff|25504446|d0cf11e0|1f8b)/.test(bytes.toString('hex', 0, 4))) return true;
  const start = text.slice(0, 4_096);
  return start.replace(/\P{Cc}|\s/gu, '').length > 8 + start.length / 12;
}
