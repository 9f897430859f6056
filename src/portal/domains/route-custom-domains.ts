import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { sendProblem } from '../../platform/http/problem.filter.js';
import { PROJECT_PATH, PUBLIC_API } from '../api/public-api.js';
import { CUSTOM_DOMAIN_REQUESTS, isOnCustomDomain } from '../core/custom-domain.js';
import { pagePath } from '../core/portal-state.service.js';
import { DomainsService, normalizeHost } from './domains.service.js';

const PROBES = /^\/(?:healthz|readyz)(?:\?|$)/;

/**
 * Serves a portal at the root of its own domain. Apart from its public API and the widget, every path there is taken
 * to be below the portal's page, so nothing else of Copper can be reached on that host.
 */
export function routeCustomDomains(app: NestFastifyApplication): void {
  const fastify = app.getHttpAdapter().getInstance();
  const domains = app.get(DomainsService);

  fastify.addHook('onRequest', (request, reply, done) => {
    const { raw, url } = request;
    const host = normalizeHost(request.hostname);
    // A probe must answer while Postgres is unreachable.
    if (!domains.mayBeCustom(host) || isOnCustomDomain(request) || PROBES.test(url)) return done();

    domains.findPortal(host).then(
      (portal) => {
        if (!portal) return done();
        CUSTOM_DOMAIN_REQUESTS.add(raw);
        const { slug } = request.params as { slug?: string };
        // The route that has matched decides, and not the URL's text, which can be spelled in many ways.
        const route = request.routeOptions.url ?? '';
        const isOwnApi = route.startsWith(`/${PROJECT_PATH}`) && slug === portal.slug;
        const isPreflight = request.method === 'OPTIONS' && PUBLIC_API.paths.test(url);
        if (isOwnApi || isPreflight || route.startsWith('/api/widget/')) return done();

        // Fastify chooses a route before it runs any hook, so the request is handed to it again.
        request.isRerouted = true;
        reply.hijack();
        raw.url = `${pagePath(portal.slug ?? '-')}/${url.replace(/^\//, '')}`;
        fastify.routing(raw, reply.raw);
        done();
      },
      (error: unknown) => sendProblem(reply, error),
    );
  });
}
