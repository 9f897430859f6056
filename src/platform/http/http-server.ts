import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { type FastifyInstance, type FastifyReply, type FastifyRequest, LogController } from 'fastify';
import type { Logger } from 'pino';
import { LIMITS } from '../../format/limits.js';
import { MINUTE, SECOND } from '../clock.js';
import type { Settings } from '../config/settings.js';
import { isInNetworks } from '../outbound/address-policy.js';
import { parseJson } from './json-body.js';
import { serializeLargeJsonInSteps } from './large-json.js';
import { sendProblem } from './problem.filter.js';
import { Problem } from './problem.js';
import { ReverseProxySupport } from './reverse-proxy.js';
import type { RouteGroup } from './route-group.js';
import { acceptUploads } from './uploads.js';

/** How long requests get to finish at shutdown. A "sync now" may take 30 s. */
const MAX_STOP_TIME = 35 * SECOND;

declare module 'fastify' {
  interface FastifyRequest {
    /** The request has been routed again under another URL, which is where it is logged and counted. */
    isRerouted?: boolean;
  }
}

const PROBES = ['/healthz', '/readyz', '/metrics'];

/** Fastify, with the conventions that hold for every route. */
export function createHttpAdapter(
  settings: Settings,
  logger: Logger,
  routeGroups: RouteGroup[],
): FastifyAdapter {
  const reverseProxy = new ReverseProxySupport(settings.basePath);
  const adapter = new FastifyAdapter({
    rewriteUrl: settings.basePath ? reverseProxy.withoutBasePath : undefined,
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'requestId' }),
    // Copper has no Nest middleware, whose engine would otherwise look at every request.
    skipMiddie: true,
    routerOptions: { ignoreTrailingSlash: true },
    genReqId: requestId,
    trustProxy: (address: string) => isInNetworks(address, settings.env.COPPER_TRUSTED_PROXIES),
    bodyLimit: LIMITS.bytes,
    requestTimeout: 5 * MINUTE,
    frameworkErrors: (error: Error, _: FastifyRequest, reply: FastifyReply) => sendProblem(reply, error),
  });
  const fastify = adapter.getInstance<FastifyInstance>();
  reverseProxy.applyTo(fastify);
  addBodyParsers(fastify);
  serializeLargeJsonInSteps(fastify);
  closeConnectionsWhenStopping(fastify);

  fastify.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id).header('cache-control', 'no-store');
    const path = pathOf(request);
    request.routeGroup = settings.servesApi ? routeGroups.find(({ paths }) => paths.test(path)) : undefined;
    if (settings.servesApi || PROBES.includes(path)) return done();
    sendProblem(
      reply,
      new Problem(
        404,
        'not_found',
        'This process is a worker, and serves only /healthz, /readyz and /metrics.',
      ),
    );
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    if (request.isRerouted) return done();
    // Such a token is a credential.
    const hasToken = request.routeOptions.url?.includes('/:token');
    const path = hasToken ? (request.routeOptions.url ?? '') : pathOf(request);
    const entry = {
      method: request.method,
      path,
      status: reply.statusCode,
      durationMs: Math.round(reply.elapsedTime),
    };
    request.log[PROBES.includes(path) ? 'debug' : 'info'](entry, 'request');
    done();
  });
  return adapter;
}

/** The query is left out of logs, because it may contain secrets. */
const pathOf = ({ url }: FastifyRequest) => url.split('?', 1)[0] ?? '';

function requestId({ headers }: IncomingMessage): string {
  const sent = headers['x-request-id'];
  return typeof sent === 'string' && /^[\x21-\x7e]{1,200}$/.test(sent) ? sent : randomUUID();
}

function addBodyParsers(fastify: FastifyInstance): void {
  fastify.removeAllContentTypeParsers();
  // Many clients send a content type even where there is no body.
  const parseWith = (contentType: string, parse: (bytes: Buffer) => unknown) =>
    fastify.addContentTypeParser(
      contentType,
      { parseAs: 'buffer' },
      (request: FastifyRequest, bytes: Buffer) =>
        Promise.resolve().then(() =>
          bytes.length === 0 ? undefined : (request.routeGroup?.parseBody ?? parse)(bytes, request),
        ),
    );
  parseWith('application/json', parseJson);
  parseWith('application/merge-patch+json', parseJson);
  acceptUploads(fastify);
  parseWith('*', () => {
    throw new Problem(415, 'unsupported_media_type', 'Send the body as Content-Type: application/json.');
  });
}

/** A keep-alive connection that was busy when shutdown began would otherwise stay open and delay it. */
function closeConnectionsWhenStopping(fastify: FastifyInstance): void {
  let isStopping = false;
  fastify.addHook('preClose', (done) => {
    isStopping = true;
    // A stalled client must not delay the shutdown either.
    setTimeout(() => fastify.server.closeAllConnections(), MAX_STOP_TIME).unref();
    done();
  });
  fastify.addHook('onSend', (_, reply, payload, done) => {
    if (isStopping) reply.header('connection', 'close');
    done(null, payload);
  });
}
