/** The file's structure cannot be followed to the image's end, so its metadata cannot be told from its picture. */
export class DamagedImage extends Error {}

/** Unlike `subarray`, it refuses to go past the end. */
export function bytesAt(bytes: Buffer, start: number, length: number): Buffer {
  if (start + length > bytes.length) throw new DamagedImage();
  return bytes.subarray(start, start + length);
}

export function byteAt(bytes: Buffer, offset: number): number {
  const byte = bytes[offset];
  if (byte === undefined) throw new DamagedImage();
  return byte;
}

export const startsWith = (bytes: Buffer, text: string): boolean =>
  bytes.toString('latin1', 0, text.length) === text;

/** The EXIF block that holds the orientation can be a few bytes longer than the one that it replaces. */
const MAX_GROWTH = 16;

/** Joins the parts that are kept of `original`. `Buffer.concat` needs them all at once, and there can be millions. */
export function joinParts(original: Buffer, parts: Iterable<Buffer>): Buffer {
  const joined = Buffer.alloc(original.length + MAX_GROWTH);
  let length = 0;
  for (const part of parts) {
    joined.set(part, length);
    length += part.length;
  }
  return joined.subarray(0, length);
}
