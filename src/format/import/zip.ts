import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import iconv from 'iconv-lite';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { KIB, LIMITS, withCommas } from '../limits.js';
import { legacyCharset } from '../text/decode.js';
import { UnreadableFile, type UploadedFile, UploadTooLarge } from './sources.js';

export interface ZippedFile {
  name: string;
  /** The name as version 0.1.0 decoded it. Set only if the import names an encoding, which that version ignored here. */
  formerName?: string;
  /** The name is not UTF-8, and no other encoding was named for it. */
  isNameGuessed: boolean;
  /** The size that the archive declares. `inflate` rejects an entry that turns out to be larger. */
  size: number;
  inflate: () => Promise<Buffer>;
}

/** Room for a resource fork and a folder beside each item. */
export const MAX_FILES = 4 * LIMITS.items;
const CHUNK_BYTES = 256 * KIB;

class ArchiveReader extends yauzl.RandomAccessReader {
  constructor(private readonly archive: UploadedFile) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    const { read } = this.archive;
    async function* chunks() {
      for (let position = start; position < end; position += CHUNK_BYTES)
        yield await read(position, Math.min(position + CHUNK_BYTES, end));
    }
    return Readable.from(chunks(), { objectMode: false });
  }

  /** yauzl reads each header with this. Its default makes three streams for that. */
  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    this.archive
      .read(position, position + length)
      .then((bytes) => setImmediate(done, null, bytes.copy(target, offset)), done);
  }
}

export const inMemory = (name: string, bytes: Buffer): UploadedFile => ({
  name,
  size: bytes.length,
  read: (start, end) => Promise.resolve(bytes.subarray(start, end)),
});

/** The parts of a workbook that are read. Images and the like are not. */
export const partsOfWorkbook = (files: ZippedFile[]): ZippedFile[] =>
  files.filter(({ name }) => /^xl\/.*\.(?:xml|rels)$/.test(name));

export const notAWorkbook = (): UnreadableFile =>
  new UnreadableFile(
    'it is not a whole .xlsx workbook, or it has a password',
    'Save it again as .xlsx or CSV.',
  );

const notAZip = () => new UnreadableFile('it is not a whole zip archive', 'Zip the files again.');

/** Lists an archive. Nothing is inflated until it is read, and no name is ever used as a path. */
export async function listZip(
  archive: UploadedFile,
  encoding?: string,
  damaged = notAZip,
): Promise<ZippedFile[]> {
  const files: ZippedFile[] = [];
  const charset = legacyCharset(encoding);
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new ArchiveReader(archive), archive.size, {
      decodeStrings: false,
      autoClose: false,
    });
    if (zip.entryCount > MAX_FILES)
      throw new UploadTooLarge(`A zip may have at most ${withCommas(MAX_FILES)} entries.`);
    for await (const entry of zip.eachEntry()) {
      const name = decodeName(entry.fileNameRaw, charset);
      const formerName = encoding && decodeName(entry.fileNameRaw);
      if (!name.endsWith('/'))
        files.push({
          name,
          formerName,
          isNameGuessed: !charset && !isUtf8(entry.fileNameRaw),
          size: entry.uncompressedSize,
          inflate: () => readEntry(zip, entry),
        });
    }
  } catch (error) {
    throw error instanceof UploadTooLarge ? error : damaged();
  }
  return files;
}

/** macOS writes names in UTF-8 without saying so, and Windows writes them in its OEM code page. */
function decodeName(bytes: Buffer, encoding = 'cp850'): string {
  return iconv.decode(bytes, isUtf8(bytes) ? 'utf8' : encoding).replaceAll('\\', '/');
}

async function readEntry(zip: ZipFile, entry: Entry): Promise<Buffer> {
  if (entry.isEncrypted()) throw new UnreadableFile('it is encrypted', 'Zip it without a password.');
  const bytes = await zip
    .openReadStreamPromise(entry)
    .then(buffer)
    .catch(() => null);
  if (bytes && crc32(bytes) === entry.crc32) return bytes;
  throw new UnreadableFile('it is damaged, or compressed in another way than deflate', 'Zip it again.');
}
