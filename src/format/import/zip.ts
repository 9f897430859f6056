import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import iconv from 'iconv-lite';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { LIMITS, withCommas } from '../limits.js';
import { UnreadableFile, UploadTooLarge } from './sources.js';

export interface ZippedFile {
  name: string;
  /** The size that the archive declares. `read` rejects an entry that turns out to be larger. */
  size: number;
  read(): Promise<Buffer>;
}

/** Room for a resource fork and a folder beside each item. */
const MAX_ENTRIES = 4 * LIMITS.items;

/** Lists an archive. Nothing is inflated until it is read, and no name is ever used as a path. */
export async function listZip(bytes: Buffer): Promise<ZippedFile[]> {
  const files: ZippedFile[] = [];
  try {
    const zip = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
    if (zip.entryCount > MAX_ENTRIES)
      throw new UploadTooLarge(`A zip may have at most ${withCommas(MAX_ENTRIES)} entries.`);
    for await (const entry of zip.eachEntry()) {
      // macOS writes names in UTF-8 without saying so, and Windows writes them in its OEM code page.
      const name = iconv
        .decode(entry.fileNameRaw, isUtf8(entry.fileNameRaw) ? 'utf8' : 'cp850')
        .replaceAll('\\', '/');
      if (!name.endsWith('/'))
        files.push({ name, size: entry.uncompressedSize, read: () => readEntry(zip, entry) });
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
