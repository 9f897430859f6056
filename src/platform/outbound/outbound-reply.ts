import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { type Spool, withSpool } from '../spool.js';
import { decompressInto } from './decompress.js';

export interface OutboundReply {
  status: number;
  headers: IncomingHttpHeaders;
  /** Writes the decompressed body to `target`. Returns false as soon as it passes `maxBytes`. */
  readInto(target: Spool, maxBytes: number): Promise<boolean>;
  /** The same for a small body, which it gives. `null` if it passes `maxBytes`. */
  read(maxBytes: number): Promise<Buffer | null>;
  /** Call it in every case: it frees the connection. */
  close(): void;
}

export function toReply(response: IncomingMessage, sent: Readable, signal: AbortSignal): OutboundReply {
  async function download(target: Spool, maxBytes: number): Promise<boolean> {
    for await (const chunk of sent as AsyncIterable<Buffer>) {
      if (target.size + chunk.length > maxBytes) return false;
      await target.append(chunk);
    }
    // A body without a Content-Length ends when the connection closes, so an aborted read would otherwise look
    // complete.
    signal.throwIfAborted();
    return true;
  }
  function readInto(target: Spool, maxBytes: number): Promise<boolean> {
    const encoding = response.headers['content-encoding'];
    if (!encoding) return download(target, maxBytes);
    return withSpool(
      async (encoded) =>
        (await download(encoded, maxBytes)) && decompressInto(target, encoded, encoding, maxBytes),
    );
  }
  return {
    status: response.statusCode ?? 0,
    headers: response.headers,
    readInto,
    read: (maxBytes) => withSpool(async (body) => ((await readInto(body, maxBytes)) ? body.read() : null)),
    close: () => void sent.destroy(),
  };
}
