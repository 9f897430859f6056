import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import iconv from 'iconv-lite';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { KIB, LIMITS, withCommas } from '../limits.js';
import { UnreadableFile, type UploadedFile, UploadTooLarge } from './sources.js';

export interface ZippedFile {
  name: string;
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

/** Lists an archive. Nothing is inflated until it is read, and no name is ever used as a path. */
export async function listZip(archive: UploadedFile): Promise<ZippedFile[]> {
  const files: ZippedFile[] = [];
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new ArchiveReader(archive), archive.size, {
      decodeStrings: false,
      autoClose: false,
    });
    if (zip.entryCount > MAX_FILES)
      throw new UploadTooLarge(`A zip may have at most ${withCommas(MAX_FILES)} entries.`);
    for await (const entry of zip.eachEntry()) {
      // macOS writes names in UTF-8 without saying so, and Windows writes them in its OEM code page.
      const name = iconv
        .decode(entry.fileNameRaw, isUtf8(entry.fileNameRaw) ? 'utf8' : 'cp850')
        .replaceAll('\\', '/');
      if (!name.endsWith('/'))
        files.push({ name, size: entry.uncompressedSize, inflate: () => readEntry(zip, entry) });
    }
  } catch (error) {
    throw error instanceof UploadTooLarge
      ? error
      : new UnreadableFile('it is not a whole zip archive', 'Zip the files again.');
  }
  return files;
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
