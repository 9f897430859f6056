import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';

export const ACCEPTED_ENCODINGS = 'gzip, deflate, br';

/** Undoes a Content-Encoding. Gives `null` if the result would pass `maxBytes`. */
export async function decompress(
  body: Buffer,
  encoding: string | undefined,
  maxBytes: number,
): Promise<Buffer | null> {
  const decoder = body.length > 0 ? decoderFor(encoding?.trim().toLowerCase(), body) : null;
  try {
    return decoder ? await promisify(decoder)(body, { maxOutputLength: maxBytes }) : body;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return null;
    throw error;
  }
}

function decoderFor(encoding: string | undefined, [firstByte = 0]: Buffer): typeof gunzip | null {
  if (encoding === 'gzip' || encoding === 'x-gzip') return gunzip;
  if (encoding === 'br') return brotliDecompress;
  // Some servers leave the zlib wrapper out (RFC 9110, section 8.4.1.2).
  if (encoding === 'deflate') return (firstByte & 0x0f) === 8 ? inflate : inflateRaw;
  return null;
}
