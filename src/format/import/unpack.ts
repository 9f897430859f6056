import { findExportHeader } from '../export/csv.js';
import { MARKDOWN_OPENING } from '../export/markdown-zip.js';
import { REPLY_OPENING } from '../export/reply.js';
import { inMebibytes, LIMITS } from '../limits.js';
import { firstCharacters, toStorableText } from '../text/characters.js';
import { isSystemFile, type Kind, kindOfFile } from './file-kinds.js';
import {
  type FilePart,
  type RejectedFile,
  UnreadableFile,
  type UploadedFile,
  UploadTooLarge,
} from './sources.js';
import { splitExport } from './split-export.js';
import { listZip, type ZippedFile } from './zip.js';

const MAX_NAME_LENGTH = 1_000;
const START_BYTES = 4_096;

const IS_EXPORT: Record<Exclude<Kind, 'zip'>, (start: Buffer) => boolean> = {
  markdown: (start) => start.toString('latin1').startsWith(MARKDOWN_OPENING),
  table: (start) => findExportHeader(start) !== undefined,
  reply: (start) => REPLY_OPENING.test(start.toString('latin1')),
};

/**
 * Opens archives and splits large exports, into parts that fit into memory. Files that Copper has exported may hold
 * `maxBytes` together, and others `LIMITS.bytes`. One bad file never stops the others.
 */
export async function* unpackUpload(
  files: UploadedFile[],
  maxBytes: number,
): AsyncGenerator<FilePart | RejectedFile> {
  const unpacker = new Unpacker(maxBytes);
  for (const file of files) yield* unpacker.unpack(file);
}

class Unpacker {
  private bytes = 0;
  private bytesOfOtherFiles = 0;

  constructor(private readonly maxBytes: number) {}

  async *unpack(file: UploadedFile | ZippedFile): AsyncGenerator<FilePart | RejectedFile> {
    if (isSystemFile(file.name)) return;
    const name = firstCharacters(toStorableText(file.name), MAX_NAME_LENGTH);
    const kind = kindOfFile(name);
    try {
      if (!kind) throw unknownKind(name);
      yield* kind === 'zip' ? this.unpackArchive(name, file) : this.unpackFile(name, kind, file);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      yield { name, reason: error.message, fix: error.fix };
    }
  }

  private async *unpackArchive(
    name: string,
    archive: UploadedFile | ZippedFile,
  ): AsyncGenerator<FilePart | RejectedFile> {
    if ('inflate' in archive) throw new UnreadableFile('it is a zip inside a zip', 'Upload it on its own.');
    const files = (await listZip(archive)).filter((file) => !isSystemFile(file.name));
    if (files.length === 0) throw new UnreadableFile('it holds no files');
    for (const file of files) yield* this.unpack({ ...file, name: `${name}/${file.name}` });
  }

  private async *unpackFile(
    name: string,
    kind: keyof typeof IS_EXPORT,
    file: UploadedFile | ZippedFile,
  ): AsyncGenerator<FilePart> {
    if ((this.bytes += file.size) > this.maxBytes) throw importTooLarge(this.maxBytes);
    if (file.size > LIMITS.bytes) {
      if ('inflate' in file || kind === 'markdown' || !IS_EXPORT[kind](await file.read(0, START_BYTES)))
        throw notAnExport();
      yield* splitExport({ ...file, name }, kind, notAnExport);
      return;
    }
    // A file counts as another program's until it has been read, so that damaged entries cannot be inflated without end.
    this.bytesOfOtherFiles += file.size;
    if (this.bytesOfOtherFiles > 2 * LIMITS.bytes) throw notAnExport();
    const bytes = await ('inflate' in file ? file.inflate() : file.read(0, file.size));
    const isExport = IS_EXPORT[kind](bytes.subarray(0, START_BYTES));
    if (isExport) this.bytesOfOtherFiles -= file.size;
    if (this.bytesOfOtherFiles > LIMITS.bytes) throw notAnExport();
    yield { name, bytes, isExport, offset: 0 };
  }
}

export const importTooLarge = (maxBytes: number): UploadTooLarge =>
  new UploadTooLarge(
    `An import may hold at most ${inMebibytes(maxBytes)}, before and after unzipping. Ask the operator to raise COPPER_MAX_IMPORT_MIB.`,
  );

const notAnExport = () =>
  new UploadTooLarge(
    `The files hold more than ${inMebibytes(LIMITS.bytes)} once unzipped. Import them in parts. Only Copper's own exports may be larger, as they were downloaded.`,
  );

function unknownKind(name: string): UnreadableFile {
  if (/\.(?:xlsx?|ods|numbers)$/i.test(name))
    return new UnreadableFile('it is a workbook', 'Save the sheet as CSV.');
  return new UnreadableFile('its name does not end in .md, .csv, .tsv, .txt, .json or .zip');
}
