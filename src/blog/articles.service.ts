import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../platform/access/scope.js';
import { Database } from '../platform/database/database.js';
import { mapPage, type Page } from '../platform/http/pagination.js';
import { ArticlesQuery } from './articles.dto.js';
import { listArticles } from './articles.store.js';
import type { ArticleDto } from './blog.dto.js';

@Injectable()
export class ArticlesService {
  constructor(private readonly db: Database) {}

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
