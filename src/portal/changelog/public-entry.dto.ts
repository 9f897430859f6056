import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { ENTRY_TYPES, type EntryType } from './changelog.dto.js';

export const MAX_PUBLIC_ENTRIES = 500;

@IgnoresUnknownFields()
export class EntryFilters {
  @Input.oneOf(ENTRY_TYPES, { query: 'list' }) type?: EntryType[];
  @Input.text({ max: 100, query: 'repeated' }) category?: string[];
  @Input.integer(1, MAX_PUBLIC_ENTRIES, { query: 'one' }) limit?: number;
}

export class PublicEntriesQuery extends EntryFilters {
  @Input.integer(0, MAX_PUBLIC_ENTRIES, {
    query: 'one',
    description: 'How many entries to skip. The `Link` header has the next one.',
  })
  offset?: number;
}

export class PublicEntryDto {
  @Output.id() id!: string;
  @Output.text({ nullable: true }) version!: string | null;
  @Output.text() title!: string;
  @Output.text({ description: 'Plain text.' }) summary!: string;
  @Output.text({ description: 'HTML that is safe to put in a page.' }) content!: string;
  @Output.oneOf(ENTRY_TYPES) type!: EntryType;
  @Output.text({ nullable: true }) category!: string | null;
  @Output.boolean() is_highlight!: boolean;
  @Output.text({ nullable: true, description: 'Always `null`.' }) ai_summary!: null;
  @Output.text({ description: 'Its public page.' }) url!: string;
  @Output.instant() published_at!: Date;
  @Output.instant() created_at!: Date;
}

export type EntrySummary = Omit<PublicEntryDto, 'content'>;

export const toEntrySummary = (
  row: Omit<Row.ChangelogEntry, 'content'>,
  portalUrl: string,
): EntrySummary => ({
  id: row.id,
  version: row.release,
  title: row.title,
  summary: row.summary,
  type: row.type,
  category: row.category,
  is_highlight: row.highlighted,
  ai_summary: null,
  url: `${portalUrl}/changelog/${row.id}`,
  published_at: row.publishedAt ?? row.createdAt,
  created_at: row.createdAt,
});

export class UnseenDto {
  @Output.integer() unseen_count!: number;
  @Output.id({ isArray: true }) unseen_ids!: string[];
}

export class ViewedDto {
  @Output.boolean() viewed!: boolean;
}
