// An EXIF block is a TIFF file: a header, and directories of entries of 12 bytes each.
import { startsWith } from './container.js';

/** It stands before the block in a JPEG. Some programs also write it in a PNG or a WebP. */
export const EXIF_PREFIX = 'Exif\0\0';

const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
const ORIENTATION_TAG = 0x0112;
const SHORT_TYPE = 3;
const UPRIGHT = 1;
const LAST_ORIENTATION = 8;

/** A block with nothing but the orientation of `exif`, or `null` if the picture is upright as it is stored. */
export function orientationOnly(exif: Buffer): Buffer | null {
  const orientation = orientationIn(startsWith(exif, EXIF_PREFIX) ? exif.subarray(EXIF_PREFIX.length) : exif);
  if (orientation <= UPRIGHT || orientation > LAST_ORIENTATION) return null;
  // The header, the number of entries, the entry, and 0 as the offset of the next directory.
  const block = Buffer.alloc(HEADER_BYTES + 2 + ENTRY_BYTES + 4);
  let at = block.write('MM\0*', 'latin1');
  at = block.writeUInt32BE(HEADER_BYTES, at);
  at = block.writeUInt16BE(1, at);
  at = block.writeUInt16BE(ORIENTATION_TAG, at);
  at = block.writeUInt16BE(SHORT_TYPE, at);
  at = block.writeUInt32BE(1, at);
  block.writeUInt16BE(orientation, at);
  return block;
}

/** A block that cannot be read does not turn the picture in a browser either. */
function orientationIn(tiff: Buffer): number {
  const isLittleEndian = startsWith(tiff, 'II*\0');
  if (tiff.length < HEADER_BYTES || !(isLittleEndian || startsWith(tiff, 'MM\0*'))) return UPRIGHT;
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const shortAt = (offset: number) => view.getUint16(offset, isLittleEndian);
  const directory = view.getUint32(4, isLittleEndian);
  if (directory + 2 > tiff.length) return UPRIGHT;
  const end = Math.min(tiff.length, directory + 2 + shortAt(directory) * ENTRY_BYTES);
  for (let entry = directory + 2; entry + ENTRY_BYTES <= end; entry += ENTRY_BYTES)
    if (shortAt(entry) === ORIENTATION_TAG && shortAt(entry + 2) === SHORT_TYPE) return shortAt(entry + 8);
  return UPRIGHT;
}
