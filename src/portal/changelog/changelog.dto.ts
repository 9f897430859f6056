import { PartialType } from '@nestjs/swagger';
import { LIMITS } from '../../format/limits.js';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { ENTRY_STATUSES, statusOf, type EntryStatus } from './publication.js';

export const ENTRY_TYPES = ['feature', 'improvement', 'fix', 'security', 'breaking'] as const;
export type EntryType = (typeof ENTRY_TYPES)[number];

export const MAX_CONTENT_LENGTH = 20_000;
export const MAX_RELEASE_LENGTH = 50;

export class CreateEntryDto {
  @Input.text({ max: LIMITS.titleCharacters, example: 'Gift cards are here' }) title!: string;
  @Input.text({ ...OPTIONAL, min: 0, max: 1_000, description: 'Plain text.' }) summary?: string;
  @Input.text({ ...OPTIONAL, min: 0, max: MAX_CONTENT_LENGTH, exact: true, description: 'Markdown or HTML.' })
  content?: string;
  @Input.text({
    ...CLEARABLE,
    max: MAX_RELEASE_LENGTH,
    example: '2.1.0',
    description: 'Shown to the public as `version`.',
  })
  release?: string | null;
  @Input.oneOf(ENTRY_TYPES, OPTIONAL) type?: EntryType;
  @Input.text({ ...CLEARABLE, max: 100 }) category?: string | null;
  @Input.boolean(OPTIONAL) highlighted?: boolean;
  @Input.id({ ...CLEARABLE, description: 'The item that it ships. Its followers are notified.' })
  itemId?: string | null;
  @Input.oneOf(ENTRY_STATUSES, { ...OPTIONAL, description: 'Follows from `publishedAt` if left out.' })
  status?: EntryStatus;
  @Input.instant({ ...CLEARABLE, description: 'In the future to schedule it, in the past to backdate it.' })
  publishedAt?: Date | null;
}

export class UpdateEntryDto extends PartialType(CreateEntryDto, { skipNullProperties: false }) {}

export class EntriesQuery extends PageQuery {
  @Input.oneOf(ENTRY_STATUSES, { query: 'one' }) status?: EntryStatus;
  @Input.id({ query: 'one', description: 'The roadmap item that they ship.' }) itemId?: string;
}

export class EntryDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.text() title!: string;
  @Output.text() summary!: string;
  @Output.text({ description: 'Markdown or HTML.' }) content!: string;
  @Output.text({ nullable: true }) release!: string | null;
  @Output.oneOf(ENTRY_TYPES) type!: EntryType;
  @Output.text({ nullable: true }) category!: string | null;
  @Output.boolean() highlighted!: boolean;
  @Output.id({ nullable: true }) itemId!: string | null;
  @Output.boolean({ description: 'Its item is hidden, and so the public does not see it either.' })
  hidden!: boolean;
  @Output.oneOf(ENTRY_STATUSES) status!: EntryStatus;
  @Output.instant({ nullable: true }) publishedAt!: Date | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}

export const toEntryDto = (row: Row.ChangelogEntry, hidden: boolean, now: Date): EntryDto => ({
  id: row.id,
  siteId: row.siteId,
  title: row.title,
  summary: row.summary,
  content: row.content,
  release: row.release,
  type: row.type,
  category: row.category,
  highlighted: row.highlighted,
  itemId: row.itemId,
  hidden,
  status: statusOf(row.publishedAt, now),
  publishedAt: row.publishedAt,
  version: row.version,
  createdAt: row.createdAt,
  updatedAt: row.updatedAt,
});
