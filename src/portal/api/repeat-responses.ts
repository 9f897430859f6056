import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import { MIB } from '../../format/limits.js';
import { networkOf, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { CACHING } from '../core/cached-response.js';
import { type PortalState, PortalStateService } from '../core/portal-state.service.js';
import { addressKeyOf } from '../core/public-route.js';
import { PUBLIC_API, VISITOR_HEADER } from './public-api.js';

const MAX_BYTES = 16 * MIB;
const ENTRY_OVERHEAD = 2_048;

/** With any of these, a request may get another response than the last one to its URL did. */
const PERSONAL_HEADERS = ['authorization', VISITOR_HEADER, 'if-none-match', 'if-modified-since'];

/** A response that depends on any other header is not repeated. */
const USUAL_VARY = `${PUBLIC_API.headers.vary}, accept-encoding`;

interface SentResponse {
  portal: Pick<PortalState, 'siteId' | 'loadedAt'>;
  /** Names and values in turn, as `writeHead` takes them. */
  headers: string[];
  body: Buffer;
}

/**
 * Does what a caching proxy would do in front of the public API: it repeats a response that was marked as the same for
 * everyone, for as long as the portal's state that it came from is in use. That is at most a second. Such a request skips
 * Nest, whose pipeline costs more than sending the bytes, but is still limited, logged and counted.
 */
export function repeatPublicResponses(app: NestFastifyApplication): void {
  const fastify = app.getHttpAdapter().getInstance();
  const portals = app.get(PortalStateService);
  const limits = app.get(RateLimitService);
  const sent = new LRUCache<string, SentResponse>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ body }, key) => ENTRY_OVERHEAD + key.length + body.length,
  });

  fastify.addHook('onRequest', (request, reply, done) => {
    const response = isAnonymousRead(request) && sent.get(keyOf(request));
    if (!response || !portals.isCurrent(response.portal)) return done();
    const address = addressKeyOf(response.portal, networkOf(request.ip));
    // The route itself refuses a request that is past the limit.
    limits.secondsToWait('portalReadsByIp', address).then((seconds) => {
      if (seconds > 0) return done();
      reply.hijack();
      reply.raw.writeHead(200, [...response.headers, 'x-request-id', request.id]).end(response.body);
    }, done);
  });

  fastify.addHook('onSend', (request, reply, body, done) => {
    const { visit } = request;
    const isShared = reply.statusCode === 200 && reply.getHeader('cache-control') === CACHING.shared;
    if (
      visit &&
      isShared &&
      Buffer.isBuffer(body) &&
      isAnonymousRead(request) &&
      reply.getHeader('vary') === USUAL_VARY
    ) {
      const { siteId, loadedAt } = visit.portal;
      sent.set(keyOf(request), { portal: { siteId, loadedAt }, headers: headersOf(reply, body), body });
    }
    done(null, body);
  });
}

const isAnonymousRead = ({ method, routeGroup, headers }: FastifyRequest) =>
  method === 'GET' &&
  routeGroup === PUBLIC_API &&
  PERSONAL_HEADERS.every((name) => headers[name] === undefined);

const keyOf = ({ url, host, headers }: FastifyRequest) => `${host} ${url} ${headers['accept-encoding']}`;

const headersOf = (reply: FastifyReply, body: Buffer): string[] =>
  Object.entries({ ...reply.getHeaders(), 'content-length': body.length }).flatMap(([name, value]) =>
    name === 'x-request-id' ? [] : [name, String(value)],
  );
