import type { FastifyRequest } from 'fastify';
import { KIB, withCommas } from '../../format/limits.js';
import { parseJson } from '../../platform/http/json-body.js';
import { invalidField, tooLarge } from '../../platform/http/problem.js';
import type { RouteGroup } from '../../platform/http/route-group.js';
import { decompress } from '../../platform/outbound/decompress.js';

const MAX_JSON_BYTES = 256 * KIB;

/** These bodies can be large, so their routes decode them, once the key has been checked. */
const TAKES_BYTES = /^\/v1\/(?:ingest|import|ingest\/attachment\/:id)$/;

/** OwlMetry's routes, in the shapes that its SDKs expect. */
export const OWLMETRY_ROUTES: RouteGroup = {
  paths: /^\/v1\//,
  // A browser sends no cookie to an API that allows every origin, or does not show the page its answer.
  headers: { 'access-control-allow-origin': '*', 'cross-origin-resource-policy': 'cross-origin' },
  preflightHeaders: {
    'access-control-allow-methods': 'GET, POST, PUT',
    'access-control-allow-headers': 'Authorization, Content-Type, Content-Encoding',
    'access-control-max-age': '7200',
  },
  mediaType: 'application/json; charset=utf-8',
  async parseBody(bytes, request) {
    if (TAKES_BYTES.test(request.routeOptions.url ?? '')) return bytes;
    return parseJson(await decodeBody(request, bytes, MAX_JSON_BYTES));
  },
  describe({ code, message }, { url }) {
    const isAttachment = url.startsWith('/v1/ingest/attachment');
    return JSON.stringify({ error: message, ...(isAttachment && { code, message }) });
  },
};

/** A body without its Content-Encoding. The limit holds both before and after decompression. */
export async function decodeBody(
  { headers }: FastifyRequest,
  body: unknown,
  maxBytes: number,
): Promise<Buffer> {
  const tooManyBytes = () =>
    tooLarge(`A request may hold at most ${withCommas(maxBytes / KIB)} KiB, also once it is decompressed.`);
  const bytes = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
  if (bytes.length > maxBytes) throw tooManyBytes();
  const encoding = headers['content-encoding'];
  if (!encoding) return bytes;
  const decoded = await decompress(bytes, encoding, maxBytes).catch(() => {
    throw invalidField('', 'The body does not match its Content-Encoding');
  });
  if (!decoded) throw tooManyBytes();
  return decoded;
}
