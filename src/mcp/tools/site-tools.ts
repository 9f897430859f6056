import { z } from 'zod';
import { SEVERITIES } from '../../format/findings/catalog.js';
import type { Page } from '../../platform/http/pagination.js';
import type { WarningDto } from '../../platform/http/warning.dto.js';
import type { SiteDto } from '../../sites/site.dto.js';
import type { RunDto } from '../../sync/runs/run.dto.js';
import type { OpenWarningDto } from '../../sync/warnings/open-warning.dto.js';
import { ARGUMENTS, defineTool } from '../tool.js';
import { untrusted } from '../untrusted.js';

/** A warning quotes what the site's endpoint sent, which can be a visitor's post. */
const toWarning = ({ module, severity, code, path, message, fix, count }: WarningDto) => ({
  module,
  severity,
  code,
  path: untrusted(path),
  message: untrusted(message),
  fix,
  count,
});

export const SITE_TOOLS = [
  defineTool({
    name: 'list_sites',
    title: 'List sites',
    description:
      'Lists the sites that this key can see, with the health of their sync. Other tools take a slug or an id from here.',
    permission: 'sites:read',
    input: ARGUMENTS.page,
    async run(query, context) {
      const page = await context.get<Page<SiteDto>>('/sites', query);
      const sites = page.data.map(
        ({ id, slug, name, domain, health, openWarnings, stale, modules, lastSuccessAt }) => ({
          id,
          slug,
          name,
          domain,
          health,
          openWarnings,
          stale,
          modules,
          lastSuccessAt,
        }),
      );
      return { sites, nextCursor: page.nextCursor };
    },
  }),
  defineTool({
    name: 'list_warnings',
    title: 'Read sync warnings',
    description:
      "Lists what is wrong in the data that the sites' endpoints last sent, each with where it is and how to fix it. An error was not imported, a warning was guessed or dropped, and a notice lost nothing.",
    permission: 'sync:read',
    input: {
      site: ARGUMENTS.siteFilter,
      severity: z.array(z.enum(SEVERITIES)).optional(),
      ...ARGUMENTS.page,
    },
    async run(query, context) {
      const page = await context.get<Page<OpenWarningDto>>('/warnings', query);
      return {
        warnings: page.data.map((warning) => ({ siteId: warning.siteId, ...toWarning(warning) })),
        nextCursor: page.nextCursor,
      };
    },
  }),
  defineTool({
    name: 'sync_site',
    title: 'Sync a site now',
    description:
      "Fetches a site's endpoint now, stores what has changed and gives the result. Use it after fixing a warning. It can take 30 seconds.",
    permission: 'sync:write',
    input: { site: ARGUMENTS.site },
    async run({ site }, context) {
      const { status, changed, error, modules, warnings } = await context.send<RunDto>(
        'POST',
        `${await context.sitePath(site)}/sync`,
      );
      return {
        status,
        changed,
        error: error && { code: error.code, message: untrusted(error.message) },
        modules,
        warnings: warnings.map(toWarning),
      };
    },
  }),
];
