import type { Permission } from '../platform/access/permissions.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';

/** Each type of thing that can wait for the team, the most urgent first, with the permission that it takes to see it. */
export const ATTENTION_PERMISSIONS = {
  unconfirmed_removals: 'sync:read',
  paused_channels: 'messages:read',
  overdue_tickets: 'feedback:read',
  overdue_items: 'roadmap:read',
  regressed_issues: 'analytics:read',
  unanswered_feedback: 'feedback:read',
  pending_ideas: 'ideas:read',
  pending_comments: 'ideas:read',
  items_due_soon: 'roadmap:read',
  draft_entries: 'changelog:read',
  open_issues: 'analytics:read',
} as const satisfies Record<string, Permission>;
type AttentionType = keyof typeof ATTENTION_PERMISSIONS;
export const ATTENTION_TYPES = Object.keys(ATTENTION_PERMISSIONS) as AttentionType[];

export class AttentionQuery {
  @Input.day({ query: 'one', description: 'Today, where you are. The day in UTC by default.' })
  today?: string;
}

export class SiteCountDto {
  @Output.id() siteId!: string;
  @Output.integer() count!: number;
}

class WaitingDto {
  @Output.oneOf(ATTENTION_TYPES) type!: AttentionType;
  @Output.integer() count!: number;
  @Output.integer({ description: 'How many sites have some.' }) siteCount!: number;
  @Output.list(SiteCountDto, { description: 'The five sites that have the most.' }) sites!: SiteCountDto[];
}

export class AttentionDto {
  @Output.list(WaitingDto, {
    description: 'The most urgent first. A type of which there is none is left out.',
  })
  waiting!: WaitingDto[];
  @Output.integer({ description: 'Those that you can confirm.' }) suspendedMembers!: number;
  @Output.integer({ description: 'Those that you can confirm.' }) suspendedWebhooks!: number;
  @Output.integer({ description: 'Those that are failing, or that Copper has disabled.' })
  failingWebhooks!: number;
}
