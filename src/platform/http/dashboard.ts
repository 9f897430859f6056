import { readFile } from 'node:fs/promises';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { packagePath } from '../package-info.js';

/** The paths that the dashboard's own router handles. Any other unknown path stays a 404. */
const PAGES = ['/', '/login', '/signup', '/reset', '/invitation', '/new-team', '/teams/*'];

export async function serveDashboard(app: NestFastifyApplication): Promise<void> {
  const fastify = app.getHttpAdapter().getInstance();
  const built = await readFile(packagePath('dist/web/dashboard/index.html'), 'utf8');
  // The build cannot know the base path, so its links are relative, and would lead elsewhere from a nested page.
  const page = built
    .replaceAll('"./assets/', () => `"${fastify.basePath}/assets/`)
    .replace('data-base-path=""', () => `data-base-path="${fastify.basePath}"`);
  for (const path of PAGES)
    fastify.get(path, (_, reply) => reply.type('text/html; charset=utf-8').send(page));
  // These files can be cached forever, because their names contain a hash of their content.
  app.useStaticAssets({
    root: packagePath('dist/web/dashboard/assets'),
    prefix: '/assets/',
    preCompressed: true,
    immutable: true,
    maxAge: '1y',
    decorateReply: false,
  });
}
