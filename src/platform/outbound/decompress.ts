import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import pLimit from 'p-limit';
import { type Spool, SPOOL_MEMORY } from '../spool.js';

export const ACCEPTED_ENCODINGS = 'gzip, deflate, br';

/** A few bytes can become megabytes, so only this many large bodies are decompressed at once in the whole process. */
const largeBodies = pLimit(2);

/** Writes a body to `target` without its Content-Encoding. Returns false if the result would pass `maxBytes`. */
export async function decompressInto(
  target: Spool,
  encoded: Spool,
  encoding: string,
  maxBytes: number,
): Promise<boolean> {
  async function attempt(limit: number): Promise<boolean> {
    const bytes = encoded.size <= limit ? await decompress(await encoded.read(), encoding, limit) : null;
    if (bytes) await target.append(bytes);
    return bytes !== null;
  }
  if (await attempt(Math.min(maxBytes, SPOOL_MEMORY))) return true;
  return maxBytes > SPOOL_MEMORY && largeBodies(() => attempt(maxBytes));
}

/** `null` if the result would pass `maxBytes`. A body in an unknown encoding is given as it is. */
export async function decompress(body: Buffer, encoding: string, maxBytes: number): Promise<Buffer | null> {
  const decoder = body.length > 0 ? decoderFor(encoding.trim().toLowerCase(), body) : null;
  try {
    return decoder
      ? await promisify(decoder)(body, { maxOutputLength: maxBytes, chunkSize: 64 * 1024 })
      : body;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return null;
    throw error;
  }
}

function decoderFor(encoding: string, [firstByte = 0]: Buffer): typeof gunzip | null {
  if (encoding === 'gzip' || encoding === 'x-gzip') return gunzip;
  if (encoding === 'br') return brotliDecompress;
  // Some servers leave the zlib wrapper out (RFC 9110, section 8.4.1.2).
  if (encoding === 'deflate') return (firstByte & 0x0f) === 8 ? inflate : inflateRaw;
  return null;
}
