import { Zip, type ZipInputFile } from 'fflate';
import { MIB } from '../limits.js';
import type { Item } from '../roadmap/item.js';
import { firstCharacters } from '../text/characters.js';
import { firstFreeSlug, slugify } from '../values/slug.js';
import type { Batches, Encoder } from './writer.js';

/**
 * Matches a name that every file system accepts unchanged: it has no separator or leading dot, and is not a Windows
 * device name.
 */
const SAFE_NAME =
  /^(?!(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))[\p{L}\p{N}](?:[\p{L}\p{N}_. -]*[\p{L}\p{N}])?$/iu;
const MAX_NAME_BYTES = 200;
/** Sizes and offsets in a zip have 32 bits. This leaves room for its directory. */
const MAX_ZIP_BYTES = 2 ** 32 - 8 * MIB;
const DEFLATE = 8;

/** How every exported file starts. */
export const MARKDOWN_OPENING = '---\ntitle: "';

export interface NamedItem {
  name: string;
  item: Item;
}

export interface ZipEntry extends Pick<ZipInputFile, 'filename' | 'size' | 'crc'> {
  deflated: Uint8Array;
}

/** A zip of roadmaps/*.md. A slug that is not a safe file name is written into the frontmatter instead. */
export async function* toMarkdownZip(
  batches: Batches,
  encode: Encoder<NamedItem[], ZipEntry[]>,
): AsyncGenerator<Uint8Array> {
  const taken = new Set<string>();
  const chunks: Uint8Array[] = [];
  let written = 0;
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    written += chunk.length;
    if (written > MAX_ZIP_BYTES)
      throw new Error('A zip holds at most 4 GiB. Export this site in another format.');
    chunks.push(chunk);
  });
  for await (const items of batches) {
    const named = items.map((item) => ({ name: fileNameFor(item.slug, taken), item }));
    for (const { deflated, ...entry } of await encode(named)) {
      const file: ZipInputFile = { ...entry, compression: DEFLATE };
      zip.add(file);
      file.ondata?.(null, deflated as Uint8Array<ArrayBuffer>, true);
    }
    yield Buffer.concat(chunks.splice(0));
  }
  zip.end();
  yield* chunks;
}

function fileNameFor(slug: string, taken: Set<string>): string {
  const isSafe = (name: string) =>
    Buffer.byteLength(name) <= MAX_NAME_BYTES && SAFE_NAME.test(name) && name === name.normalize('NFC');
  // Names that differ only in letter case are one file on macOS and Windows.
  const isFree = isSafe(slug) && !taken.has(slug.toLowerCase());
  const plain = firstCharacters(slugify(slug), 40).replace(/-$/, '');
  const name = isFree ? slug : firstFreeSlug(isSafe(plain) ? plain : 'item', taken);
  taken.add(name.toLowerCase());
  return name;
}
