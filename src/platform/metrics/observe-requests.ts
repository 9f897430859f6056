import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { SECOND } from '../clock.js';
import { MetricsService } from './metrics.service.js';

const SECONDS = [0.005, 0.025, 0.1, 0.5, 2.5, 10];

export function observeRequests(app: NestFastifyApplication): void {
  const metrics = app.get(MetricsService);
  if (!metrics.isEnabled) return;
  const durations = metrics.histogram('http_request_duration_seconds', 'HTTP requests', SECONDS, [
    'method',
    'route',
    'status',
  ]);
  app
    .getHttpAdapter()
    .getInstance()
    .addHook('onResponse', ({ method, routeOptions, isRerouted }, { statusCode, elapsedTime }, done) => {
      if (isRerouted) return done();
      // The label is the route's pattern and not the path, so that callers cannot create new series.
      durations.observe(
        { method, route: routeOptions.url ?? 'none', status: statusCode },
        elapsedTime / SECOND,
      );
      done();
    });
}
