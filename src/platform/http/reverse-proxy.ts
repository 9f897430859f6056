import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';

declare module 'fastify' {
  interface FastifyInstance {
    /** `Settings.basePath`, for code that has only a request. Every path that is sent to a client starts with it. */
    basePath: string;
  }
}

const firstSegmentOf = (path: string) => path.split('/', 2)[1];

/** Makes requests look the same, whatever the habits of the proxy in front of Copper. */
export class ReverseProxySupport {
  /** Whether Copper's own routes start as the base path does. Only the proxy can then take it off. */
  private isAmbiguous = false;

  constructor(private readonly basePath: string) {}

  applyTo(fastify: FastifyInstance): void {
    fastify.decorate('basePath', this.basePath);
    fastify.addHook('onRoute', ({ url }) => {
      this.isAmbiguous ||= firstSegmentOf(url) === firstSegmentOf(this.basePath);
    });
    fastify.addHook('onRequest', ({ raw: { headers } }, _, done) => {
      const forwardedFor = headers['x-forwarded-for'];
      if (typeof forwardedFor === 'string') headers['x-forwarded-for'] = withoutPorts(forwardedFor);
      done();
    });
  }

  /** Some proxies take the base path off a request's URL, and others pass it on. */
  readonly withoutBasePath = ({ url = '/' }: IncomingMessage): string => {
    if (this.basePath === '' || this.isAmbiguous || !url.startsWith(this.basePath)) return url;
    const rest = url.slice(this.basePath.length);
    if (rest.startsWith('/')) return rest;
    return rest === '' || rest.startsWith('?') ? `/${rest}` : url;
  };
}

/** Azure's gateways, among others, write `192.0.2.1:51234` or `[2001:db8::1]:51234`. */
function withoutPorts(forwardedFor: string): string {
  const withPort = /^\[(.*)\](?::\d+)?$|^((?:::ffff:)?\d+(?:\.\d+){3}):\d+$/i;
  return forwardedFor
    .split(',')
    .map((entry) => entry.trim().replace(withPort, '$1$2'))
    .join(', ');
}
