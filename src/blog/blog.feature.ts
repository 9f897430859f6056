import { defineEvent, defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';

interface BlogUpdated {
  blog: { totalArticles: number };
  previousTotalArticles: number | null;
}

function describeUpdate({ blog: { totalArticles }, previousTotalArticles }: BlogUpdated): string {
  const before = previousTotalArticles ?? totalArticles;
  return `Blog updated. Articles: ${totalArticles}${before === totalArticles ? '' : `, from ${before}`}`;
}

const DAY_COLUMN = { name: 'date', cast: 'text' };

export default defineFeature({
  dependsOn: ['sites'],
  permissions: { 'blog:read': { minRole: 'viewer', scopeLabel: 'Read blog figures' } },
  events: {
    'blog.updated': defineEvent({
      label: 'Blog updated',
      needs: ['blog:read'],
      isDefault: true,
      chatLine: describeUpdate,
    }),
  },
  tables: {
    blogs: {
      primaryKey: ['team_id', 'site_id'],
      export: {
        list: 'blogs',
        columns: [
          'site_id',
          'total_articles',
          'total_drafts',
          'last_published_at',
          'categories',
          'recent_articles',
          'updated_at',
        ],
        size: 'octet_length(categories::text)',
      },
      erasure: ERASED_WITH_TEAM,
    },
    blog_articles: {
      primaryKey: ['team_id', 'site_id', 'slug'],
      export: {
        list: 'blogArticles',
        columns: ['site_id', 'slug', 'title', 'published_at', 'created_at', 'category', 'word_count'],
      },
      erasure: ERASED_WITH_TEAM,
    },
    blog_history: {
      primaryKey: ['team_id', 'site_id', 'date'],
      export: {
        list: 'blogHistory',
        columns: ['site_id', DAY_COLUMN, 'total_articles', 'total_drafts', 'origin'],
      },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
