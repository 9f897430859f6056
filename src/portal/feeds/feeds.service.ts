import { Injectable } from '@nestjs/common';
import { v5 as derivedId } from 'uuid';
import { KIB } from '../../format/limits.js';
import { escapeHtml } from '../../format/markdown/html-tags.js';
import { Input } from '../../platform/http/input.js';
import { ENGLISH } from '../../platform/i18n/translator.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import { PublicChangelogService } from '../changelog/public-changelog.service.js';
import type { EntryFilters } from '../changelog/public-entry.dto.js';
import type { CachedResponse } from '../core/cached-response.js';
import type { PortalState } from '../core/portal-state.service.js';
import { toQueryString } from '../core/query-string.js';
import { ResponseCache } from '../core/response-cache.js';
import { describeChange } from '../roadmap/public-change.js';
import { PublicFilters } from '../roadmap/public-filters.js';
import { PublicHistoryService } from '../roadmap/public-history.service.js';
import type { FeedEntry, FeedFormat } from './feed-document.js';
import { WRITE_FEED } from './feed.tasks.js';

const USUAL_LENGTH = 25;
/** Entries after this much content have only their summary and their link. */
const MAX_CONTENT_BYTES = 512 * KIB;
const FEEDS = {
  changes: { title: 'roadmap', page: '' },
  changelog: { title: 'changelog', page: '/changelog' },
};

export class ChangesQuery extends PublicFilters {
  @Input.integer(1, 100, { query: 'one', description: `${USUAL_LENGTH} by default.` }) limit?: number;
}

const paragraph = (text: string) => text && `<p>${escapeHtml(text)}</p>`;

@Injectable()
export class FeedsService {
  constructor(
    private readonly responses: ResponseCache,
    private readonly history: PublicHistoryService,
    private readonly published: PublicChangelogService,
    private readonly workers: WorkerPool,
  ) {}

  changes(portal: PortalState, format: FeedFormat, query: ChangesQuery): Promise<CachedResponse> {
    return this.serve(portal, ['changes', format, query], async () =>
      (await this.history.recent(portal, query)).slice(0, query.limit ?? USUAL_LENGTH).map((change) => ({
        id: change.id,
        title: `${change.item.title}: ${describeChange(ENGLISH, change)}`,
        url: change.item.url,
        html: paragraph(`${describeChange(ENGLISH, change)}.`) + paragraph(change.item.excerpt),
        publishedAt: change.createdAt,
        updatedAt: change.createdAt,
      })),
    );
  }

  changelog(portal: PortalState, format: FeedFormat, query: EntryFilters): Promise<CachedResponse> {
    return this.serve(portal, ['changelog', format, query], async () => {
      const published = await this.published.published(portal, {
        ...query,
        limit: query.limit ?? USUAL_LENGTH,
      });
      const whole = await this.published.withContent(
        portal,
        published.map(({ entry }) => entry),
        MAX_CONTENT_BYTES,
      );
      return published.map(({ entry, updatedAt }, index) => ({
        id: entry.id,
        title: entry.title,
        url: entry.url,
        html: paragraph(entry.summary) + (whole[index]?.content ?? ''),
        publishedAt: entry.published_at,
        updatedAt: updatedAt > entry.published_at ? updatedAt : entry.published_at,
      }));
    });
  }

  private serve(
    portal: PortalState,
    key: [keyof typeof FEEDS, FeedFormat, object],
    load: () => Promise<FeedEntry[]>,
  ): Promise<CachedResponse> {
    const [name, format, query] = key;
    const channel = {
      id: derivedId(name + toQueryString(query), portal.siteId),
      author: portal.name,
      title: `${portal.name} ${FEEDS[name].title}`,
      pageUrl: portal.url + FEEDS[name].page,
      selfUrl: `${portal.url}/${name}.${format}${toQueryString(query)}`,
    };
    return this.responses.shared(portal, {
      key,
      build: async () => {
        const entries = await load();
        const bytes = entries.reduce(
          (sum, { title, url, html }) => sum + title.length + url.length + html.length,
          0,
        );
        return this.workers.run(WRITE_FEED, [{ ...channel, entries }, format], {
          teamId: portal.teamId,
          bytes,
        });
      },
    });
  }
}
