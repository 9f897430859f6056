import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../platform/access/scope.js';
import { Database } from '../platform/database/database.js';
import { refoldSearchText } from '../platform/database/refold.store.js';
import { EventBus } from '../platform/events/event-bus.js';
import { mapPage, type Page } from '../platform/http/pagination.js';
import { SiteUpgradeStarted } from '../sites/site-upgrade.service.js';
import { ArticlesQuery } from './articles.dto.js';
import { listArticles } from './articles.store.js';
import type { ArticleDto } from './blog.dto.js';

@Injectable()
export class ArticlesService {
  constructor(
    private readonly db: Database,
    events: EventBus,
  ) {
    events.on(SiteUpgradeStarted, (tx, { site }) => refoldSearchText(tx, site, 'blog_articles'));
  }

  async list(scope: SiteScope, query: ArticlesQuery): Promise<Page<ArticleDto>> {
    const rows = await listArticles(this.db, scope, query);

    return mapPage(rows, ({ slug, title, publishedAt, createdAt, category, wordCount }) => ({
      slug,
      title,
      publishedAt: publishedAt?.toISOString() ?? null,
      createdAt: createdAt?.toISOString() ?? null,
      category,
      wordCount,
    }));
  }
}
