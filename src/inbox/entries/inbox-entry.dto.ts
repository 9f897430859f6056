import { AuthorDto } from '../../people/person.dto.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { SitesPageQuery } from '../../sites/site.dto.js';

export const INBOX_ENTRY_TYPES = ['feedback', 'reply', 'idea', 'comment'] as const;
export type InboxEntryType = (typeof INBOX_ENTRY_TYPES)[number];

export class InboxEntriesQuery extends SitesPageQuery {
  @Input.boolean({ query: 'one' }) unread?: boolean;
}

export class MarkEntriesReadDto {
  @Input.id({ ...OPTIONAL, description: 'Marks only the entries of this thread.' }) feedbackId?: string;
  @Input.id({ ...OPTIONAL, description: 'Marks only this idea and its comments.' }) ideaId?: string;
  @Input.id({ ...OPTIONAL, description: 'Marks only the comments on this item.' }) itemId?: string;
}

export class InboxEntryDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.oneOf(INBOX_ENTRY_TYPES) type!: InboxEntryType;
  @Output.text({ description: 'Of the thread, the idea or the item.' }) title!: string;
  @Output.text({ description: 'The start of what was written.' }) excerpt!: string;
  @Output.object(AuthorDto, { nullable: true }) author!: AuthorDto | null;
  @Output.id({ nullable: true }) feedbackId!: string | null;
  @Output.id({ nullable: true }) ideaId!: string | null;
  @Output.id({ nullable: true }) itemId!: string | null;
  @Output.id({ nullable: true }) commentId!: string | null;
  @Output.boolean({ description: 'It waits for approval.' }) pending!: boolean;
  @Output.boolean() unread!: boolean;
  @Output.instant() createdAt!: Date;
}

class SiteUnreadDto {
  @Output.id() siteId!: string;
  @Output.integer() unread!: number;
}

export class UnreadDto {
  @Output.integer() unread!: number;
  @Output.list(SiteUnreadDto, { description: 'The 200 sites with the most unread entries.' })
  sites!: SiteUnreadDto[];
}

export class InboxMailDto {
  @Input.oneOf(INBOX_ENTRY_TYPES, {
    listOf: INBOX_ENTRY_TYPES.length,
    description: 'What you get an email about.',
  })
  types!: InboxEntryType[];
}
