// Snapshots are most of what a busy site stores. Brotli at this quality is many times faster than Postgres's own
// compression, and the result is a third smaller.
import { promisify } from 'node:util';
import { brotliCompressSync, brotliDecompress, brotliDecompressSync, constants } from 'node:zlib';
import type { JsonObject } from '../format/text/json.js';
import { RawJson } from '../platform/http/large-json.js';

const QUICK = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };

export interface SnapshotContent {
  packed: Uint8Array;
  /** Of the JSON text. */
  sizeBytes: number;
  hash: string;
}

export function pack(modules: object): Omit<SnapshotContent, 'hash'> {
  const json = Buffer.from(JSON.stringify(modules));
  return { packed: brotliCompressSync(json, QUICK), sizeBytes: json.length };
}

export async function unpack(packed: Uint8Array): Promise<RawJson> {
  return new RawJson(await promisify(brotliDecompress)(packed, { chunkSize: 256 * 1024 }));
}

/** For a worker thread. */
export const unpackSync = (packed: Uint8Array): JsonObject =>
  JSON.parse(brotliDecompressSync(packed).toString()) as JsonObject;
