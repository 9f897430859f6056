import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { Logger } from 'pino';
import 'reflect-metadata';
import { OWLMETRY_ROUTES } from './analytics/owlmetry/route-group.js';
import { AppModule } from './app.module.js';
import { FORM_ROUTES } from './forms/endpoint/form-pages.js';
import { RECEIPTS } from './messaging/deliveries/receipts.controller.js';
import { PROVIDER_CALLBACKS } from './messaging/incoming/callbacks.controller.js';
import { Clock } from './platform/clock.js';
import type { Settings } from './platform/config/settings.js';
import { compressResponses } from './platform/http/compression.js';
import { serveDashboard } from './platform/http/dashboard.js';
import { createHttpAdapter } from './platform/http/http-server.js';
import { serveOpenApi } from './platform/http/openapi.js';
import { applySecurityHeaders } from './platform/http/security-headers.js';
import { nestLogger } from './platform/logger.js';
import { observeRequests } from './platform/metrics/observe-requests.js';
import { routeCustomDomains } from './portal/domains/route-custom-domains.js';
import { PORTAL_ROUTE_GROUPS } from './portal/portal.module.js';
import { repeatPublicResponses } from './portal/api/repeat-responses.js';

/** The application, not yet listening. Its database must be migrated before it is started. */
export async function createApp(
  settings: Settings,
  log: Logger,
  clock = new Clock(),
): Promise<NestFastifyApplication> {
  const app = await NestFactory.create<NestFastifyApplication>(
    AppModule.forRoot({ settings, log, clock }),
    createHttpAdapter(settings, log, [
      ...PORTAL_ROUTE_GROUPS,
      PROVIDER_CALLBACKS,
      RECEIPTS,
      FORM_ROUTES,
      OWLMETRY_ROUTES,
    ]),
    { logger: nestLogger(log), bodyParser: false, abortOnError: false },
  );
  if (settings.servesApi) {
    repeatPublicResponses(app);
    routeCustomDomains(app);
  }
  await compressResponses(app);
  applySecurityHeaders(app, settings);
  observeRequests(app);
  serveOpenApi(app, settings.basePath);
  await serveDashboard(app);
  return app;
}
