import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { negotiate } from '@fastify/accept-negotiator';
import compress from '@fastify/compress';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

/** A smaller body fits into one packet anyway. */
const MIN_BYTES = 1024;
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4, [constants.BROTLI_PARAM_LGWIN]: 20 } };
const ENCODINGS = ['br', 'gzip'] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** It leaves event streams and zips alone, and bodies that already have a Content-Encoding. */
export async function compressResponses(app: NestFastifyApplication): Promise<void> {
  await app.register(compress, {
    encodings: [...ENCODINGS],
    threshold: MIN_BYTES,
    brotliOptions: BROTLI,
    globalDecompression: false,
  });
}

/** For a body that is cached, and so compresses itself once. `null` if it is to be sent as it is. */
export function chooseEncoding(acceptEncoding: string | undefined, body: Buffer): Encoding | null {
  return acceptEncoding && body.length >= MIN_BYTES
    ? negotiate(acceptEncoding.toLowerCase(), [...ENCODINGS])
    : null;
}

export const compressBody = (body: Buffer, encoding: Encoding): Promise<Buffer> =>
  encoding === 'br' ? promisify(brotliCompress)(body, BROTLI) : promisify(gzip)(body);
