import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { negotiate } from '@fastify/accept-negotiator';
import compress from '@fastify/compress';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

/** A smaller body fits into one packet anyway. */
const MIN_BYTES = 1024;
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4, [constants.BROTLI_PARAM_LGWIN]: 20 } };
/**
 * The plugin's own pattern includes files of any kind. If one begins like gzip or deflate data, the plugin sends it
 * unchanged but with a Content-Encoding, so that it arrives unpacked or not at all.
 */
const TEXT_TYPES = /^text\/(?!event-stream)|[+/](?:json|xml)(?:;|$)/;
const ENCODINGS = ['br', 'gzip'] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** It leaves event streams, zips and uploads alone, and bodies that already have a Content-Encoding. */
export async function compressResponses(app: NestFastifyApplication): Promise<void> {
  await app.register(compress, {
    encodings: [...ENCODINGS],
    threshold: MIN_BYTES,
    customTypes: TEXT_TYPES,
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
