import { unpack } from '../../snapshots/packing.js';

/** One list of the export. Columns are named one by one, so that a new secret is never exported by default. */
export interface ExportedTable {
  table: string;
  /** With `team_id`, the primary key. */
  key: string[];
  columns: string;
  /** Rows read at a time, where one can be megabytes. */
  batch?: number;
  /** For columns that are not stored as they are exported. */
  decode?: Record<string, (stored: unknown) => unknown>;
}

const memberField = (column: string) => `(SELECT ${column} FROM users WHERE id = user_id) AS ${column}`;

export const EXPORTED_TABLES: Record<string, ExportedTable> = {
  members: {
    table: 'memberships',
    key: ['user_id'],
    columns: `user_id, ${memberField('email')}, ${memberField('name')}, role, created_at`,
  },
  invitations: {
    table: 'invitations',
    key: ['id'],
    columns: 'id, email, role, invited_by_id, created_at, expires_at',
  },
  apiKeys: {
    table: 'api_keys',
    key: ['id'],
    columns:
      'id, site_id, name, prefix, scopes, personal, created_by_id, created_at, expires_at, last_used_at, revoked_at',
  },
  sites: { table: 'sites', key: ['id'], columns: 'id, slug, name, domain, created_at, updated_at' },
  integrations: {
    table: 'integrations',
    key: ['site_id'],
    columns: `site_id, source, url, auth_mode, auth_name, encrypted_token IS NOT NULL AS has_token, enabled, interval_minutes,
      timeout_seconds, status_map, created_at, updated_at`,
  },
  roadmapItems: {
    table: 'roadmap_items',
    key: ['id'],
    columns: `id, site_id, source, slug, title, status, source_status, date, priority, phase, tags, description, tasks_total,
      tasks_completed, upstream, upvotes, version, created_at, updated_at, removed_at`,
    batch: 50,
  },
  roadmapChanges: {
    table: 'roadmap_changes',
    key: ['id'],
    columns:
      'id, site_id, item_id, version, kind, fields, description_before, description_after, actor_type, actor_id, via, created_at',
    batch: 50,
  },
  blogs: {
    table: 'blogs',
    key: ['site_id'],
    columns:
      'site_id, total_articles, total_drafts, last_published_at, categories, recent_articles, updated_at',
    batch: 50,
  },
  blogArticles: {
    table: 'blog_articles',
    key: ['site_id', 'slug'],
    columns: 'site_id, slug, title, published_at, created_at, category, word_count',
  },
  blogHistory: {
    table: 'blog_history',
    key: ['site_id', 'date'],
    columns: 'site_id, date, total_articles, total_drafts, origin',
  },
  snapshots: {
    table: 'snapshots',
    key: ['id'],
    columns: 'id, site_id, number, packed_modules AS modules, created_at, fetched_at',
    decode: { modules: (packed) => unpack(packed as Uint8Array) },
    batch: 5,
  },
  syncRuns: {
    table: 'sync_runs',
    key: ['site_id', 'id'],
    columns:
      'id, site_id, trigger, status, changed, error_code, error_message, modules, warnings, started_at, duration_ms',
  },
  warnings: {
    table: 'open_warnings',
    key: ['id'],
    columns: 'id, site_id, module, severity, code, detail, first_seen_at',
  },
  webhooks: {
    table: 'webhooks',
    key: ['id'],
    columns: 'id, site_id, url, events, format, enabled, disabled_reason, created_at, updated_at',
  },
  webhookDeliveries: {
    table: 'webhook_deliveries',
    key: ['id'],
    columns: 'id, webhook_id, site_id, events, body, status, attempts, created_at',
  },
  portals: {
    table: 'portals',
    key: ['site_id'],
    columns: `site_id, enabled, slug, name, color, hidden_item_ids::text[], hidden_statuses::text[], hidden_tags, milestones,
      created_at, updated_at`,
  },
  voteTallies: { table: 'vote_tallies', key: ['item_id'], columns: 'item_id, site_id, upvotes, downvotes' },
  votes: {
    table: 'votes',
    key: ['item_id', 'visitor_key'],
    columns: 'item_id, visitor_key, type, created_at',
  },
  changelogEntries: {
    table: 'changelog_entries',
    key: ['id'],
    columns:
      'id, site_id, item_id, title, summary, content, release, type, category, highlighted, published_at, created_at, updated_at',
    batch: 50,
  },
  changelogViews: {
    table: 'changelog_views',
    key: ['entry_id', 'visitor_key'],
    columns: 'entry_id, visitor_key',
  },
  announcements: {
    table: 'announcements',
    key: ['id'],
    columns:
      'id, site_id, title, message, type, banner_color, dismissible, enabled, priority, starts_at, ends_at, created_at, updated_at',
  },
  announcementDismissals: {
    table: 'announcement_dismissals',
    key: ['announcement_id', 'visitor_key'],
    columns: 'announcement_id, visitor_key',
  },
  feedback: {
    table: 'feedback',
    key: ['id'],
    columns: `id, site_id, visitor_key, title, description, category, status, priority, email, page_url, browser_info,
      assignee_id, item_id, created_at, updated_at`,
  },
  feedbackMessages: {
    table: 'feedback_messages',
    key: ['id'],
    columns: 'id, feedback_id, version, message, visible_to_visitor, actor_type, actor_id, created_at',
  },
  notifications: {
    table: 'notifications',
    key: ['id'],
    columns: 'id, visitor_key, entry_id, feedback_id, read_at, created_at',
  },
  subscriptions: {
    table: 'subscriptions',
    key: ['id'],
    columns: 'id, site_id, email, filters, confirmed_at, created_at',
  },
  auditLog: {
    table: 'audit_entries',
    key: ['id'],
    columns: 'id, site_id, action, target_id, details, actor_type, actor_id, request_id, ip, created_at',
  },
};
