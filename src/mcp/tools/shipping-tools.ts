import { z } from 'zod';
import { DIMENSIONS } from '../../analytics/events/event.js';
import { TIME_UNITS } from '../../analytics/events/time-groups.js';
import type { MetricReportDto } from '../../analytics/metrics/metric-report.dto.js';
import type { MetricDto } from '../../analytics/metrics/metric.dto.js';
import type { Page } from '../../platform/http/pagination.js';
import { ENTRY_TYPES, type EntryDto } from '../../portal/changelog/changelog.dto.js';
import { ARGUMENTS, defineTool } from '../tool.js';
import { untrusted } from '../untrusted.js';

export const SHIPPING_TOOLS = [
  defineTool({
    name: 'draft_changelog_entry',
    title: 'Draft a changelog entry',
    description:
      'Saves a changelog entry as a draft. Nobody outside the team sees it or is told until a member publishes it, which no tool can do.',
    permission: 'changelog:write',
    input: {
      site: ARGUMENTS.site,
      title: z.string(),
      summary: z.string().optional().describe('One or two sentences of plain text.'),
      content: z.string().optional().describe('Markdown.'),
      type: z.enum(ENTRY_TYPES).optional(),
      release: z.string().optional().describe('A version, such as 2.1.0.'),
      itemId: z.guid().optional().describe('The roadmap item that it ships.'),
    },
    async run({ site, ...fields }, context) {
      const { id, siteId, title, status } = await context.send<EntryDto>(
        'POST',
        `${await context.sitePath(site)}/changelog-entries`,
        { ...fields, status: 'draft' },
      );
      return { id, siteId, title, status };
    },
  }),
  defineTool({
    name: 'query_metric',
    title: 'Query a metric',
    description:
      "Gives a metric's counts, success rate, durations, users and most frequent errors for a period. Without a metric it lists the site's metrics.",
    permission: 'metrics:read',
    input: {
      site: ARGUMENTS.site,
      metric: z
        .string()
        .regex(/^[\w-]{1,100}$/)
        .optional()
        .describe("The metric's slug."),
      since: z.string().default('7d').describe('An ISO 8601 instant, or a time ago such as 24h or 30d.'),
      until: z.string().optional().describe('Now by default.'),
      groupBy: z.enum([...TIME_UNITS, ...DIMENSIONS]).optional(),
      appVersion: z.string().optional(),
    },
    async run({ site, metric, ...query }, context) {
      const path = `${await context.sitePath(site)}/metrics`;
      if (metric === undefined) {
        const page = await context.get<Page<MetricDto>>(path, { limit: 200 });
        return {
          metrics: page.data.map(({ slug, name, description }) => ({ slug, name, description })),
          hasMore: page.nextCursor !== null,
        };
      }
      const { errors, groups, ...figures } = await context.get<MetricReportDto>(
        `${path}/${metric}/report`,
        query,
      );
      // Anyone who has an app's public key can send an event with any text in these.
      const isByTime = TIME_UNITS.some((unit) => unit === query.groupBy);
      return {
        ...figures,
        errors: errors.map(({ name, count }) => ({ name: untrusted(name), count })),
        groups: groups.map((group) => ({ ...group, value: isByTime ? group.value : untrusted(group.value) })),
      };
    },
  }),
];
