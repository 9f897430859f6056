import { findExportHeader } from '../export/csv.js';
import { MARKDOWN_OPENING } from '../export/markdown-zip.js';
import { REPLY_OPENING } from '../export/reply.js';
import { inMebibytes, LIMITS, withCommas } from '../limits.js';
import { firstCharacters, toStorableText } from '../text/characters.js';
import { isAttachment, isOtherWorkbook, isSystemFile, type Kind, kindOfFile } from './file-kinds.js';
import {
  type FilePart,
  type RejectedFile,
  UnreadableFile,
  type UploadedFile,
  UploadTooLarge,
} from './sources.js';
import { splitExport } from './split-export.js';
import type { Survey } from './survey.js';
import { recognizePath } from './tools/recognize.js';
import { inMemory, listZip, MAX_FILES, notAWorkbook, partsOfWorkbook, type ZippedFile } from './zip.js';

const MAX_NAME_LENGTH = 1_000;
const START_BYTES = 4_096;

/** Notion puts a zip inside its zip. */
const MAX_ZIP_DEPTH = 2;

interface UnpackOptions {
  maxBytes: number;
  /** For names in a zip that are not UTF-8. */
  encoding?: string;
}

const IS_EXPORT: Record<Exclude<Kind, 'zip'>, (start: Buffer) => boolean> = {
  markdown: (start) => start.toString('latin1').startsWith(MARKDOWN_OPENING),
  table: (start) => findExportHeader(start) !== undefined,
  workbook: () => false,
  json: (start) => REPLY_OPENING.test(start.toString('latin1')),
};

/**
 * Opens archives and splits large exports, into parts that fit into memory. Files that Copper has exported may hold
 * `maxBytes` together, and others `LIMITS.bytes`. One bad file never stops the others.
 */
export async function* unpackUpload(
  files: UploadedFile[],
  { maxBytes, encoding }: UnpackOptions,
  survey: Survey,
): AsyncGenerator<FilePart | RejectedFile> {
  const unpacker = new Unpacker(maxBytes, encoding, survey);
  for (const file of files) yield* unpacker.unpack(file, 0);
}

class Unpacker {
  private bytes = 0;
  private bytesOfOtherFiles = 0;
  private packedBytes = 0;
  private files = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly encoding: string | undefined,
    private readonly survey: Survey,
  ) {}

  /** `depth` is the number of zips that the file is in. */
  async *unpack(file: UploadedFile | ZippedFile, depth: number): AsyncGenerator<FilePart | RejectedFile> {
    const name = firstCharacters(toStorableText(file.name), MAX_NAME_LENGTH);
    const tool = recognizePath(name);
    if (tool) this.survey.tools.add(tool);
    if (isSystemFile(file.name)) return;
    const kind = kindOfFile(name);
    try {
      if (!kind || isAttachment(name)) throw unknownKind(name);
      yield* kind === 'zip' ? this.unpackArchive(name, file, depth + 1) : this.unpackFile(name, kind, file);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      yield { name, reason: error.message, fix: error.fix };
    }
  }

  private async *unpackArchive(
    name: string,
    archive: UploadedFile | ZippedFile,
    depth: number,
  ): AsyncGenerator<FilePart | RejectedFile> {
    if (depth > MAX_ZIP_DEPTH)
      throw new UnreadableFile('it is a zip inside two zips', 'Upload it on its own.');
    if ('inflate' in archive) this.countPacked(archive.size);
    const files = await listZip(
      'inflate' in archive ? inMemory(name, await archive.inflate()) : archive,
      this.encoding,
    );
    this.countFiles(files.length);
    if (files.every((file) => isSystemFile(file.name))) throw new UnreadableFile('it holds no files');
    for (const file of files) yield* this.unpack({ ...file, name: `${name}/${file.name}` }, depth);
  }

  /** Refuses a workbook by the sizes that it declares, before any of it is inflated. */
  private async checkWorkbook(name: string, bytes: Buffer): Promise<void> {
    const files = await listZip(inMemory(name, bytes), undefined, notAWorkbook);
    this.countFiles(files.length);
    this.countPacked(partsOfWorkbook(files).reduce((sum, { size }) => sum + size, 0));
  }

  private countPacked(bytes: number): void {
    if ((this.packedBytes += bytes) <= LIMITS.packedBytes) return;
    throw new UploadTooLarge(
      `The workbooks and the zips inside zips hold more than ${inMebibytes(LIMITS.packedBytes)} once unzipped. Save a workbook as CSV, or upload the inner zip itself.`,
    );
  }

  private countFiles(count: number): void {
    if ((this.files += count) > MAX_FILES)
      throw new UploadTooLarge(
        `The zips of an upload may have at most ${withCommas(MAX_FILES)} entries together.`,
      );
  }

  private async *unpackFile(
    name: string,
    kind: keyof typeof IS_EXPORT,
    file: UploadedFile | ZippedFile,
  ): AsyncGenerator<FilePart> {
    if ((this.bytes += file.size) > this.maxBytes) throw importTooLarge(this.maxBytes);
    if (file.size > LIMITS.bytes) {
      if (
        'inflate' in file ||
        kind === 'markdown' ||
        kind === 'workbook' ||
        !IS_EXPORT[kind](await file.read(0, START_BYTES))
      )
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
    if (kind === 'workbook') await this.checkWorkbook(name, bytes);
    const { formerName, isNameGuessed }: Partial<ZippedFile> = file;
    yield { name, formerName, isNameGuessed, bytes, isExport, offset: 0 };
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
  if (isOtherWorkbook(name))
    return new UnreadableFile('it is a workbook of another kind than .xlsx', 'Save it as .xlsx or CSV.');
  return new UnreadableFile('its name does not end in .md, .csv, .tsv, .txt, .xlsx, .json or .zip');
}
