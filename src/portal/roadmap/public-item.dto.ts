import { PRIORITIES, type Priority } from '../../format/roadmap/item.js';
import { Output } from '../../platform/http/output.js';
import { categoryOf } from '../../roadmap/items/stored-item.js';
import type { PublicItem } from '../core/visible-items.service.js';
import { PublicVotesDto } from '../votes/vote.dto.js';
import { PUBLIC_STATUSES, toPublicStatus } from './public-filters.js';

export class PublicItemDto extends PublicVotesDto {
  @Output.id() id!: string;
  @Output.number({ nullable: true, description: 'The phase.' }) milestone_number!: number | null;
  @Output.text({ nullable: true }) milestone_name!: string | null;
  @Output.text() feature_name!: string;
  @Output.oneOf(PUBLIC_STATUSES) feature_status!: string;
  @Output.text({ description: 'The first paragraph, as plain text.' }) user_friendly_description!: string;
  @Output.day({
    nullable: true,
    description:
      "The team's target date, if the portal shows planning. Otherwise the item's date, or its ETA in Featurebase.",
  })
  target_date!: string | null;
  @Output.text({
    nullable: true,
    description: "The team's category, if the portal shows planning. Otherwise the one in Featurebase.",
  })
  category!: string | null;
  @Output.text({ isArray: true }) tags!: string[];
  @Output.oneOf(PRIORITIES, { nullable: true }) priority!: Priority | null;
  @Output.integer({ description: 'Its place in its milestone.' }) sort_order!: number;
  @Output.boolean({ description: 'Whether the priority is high or critical.' }) is_highlight!: boolean;
  @Output.integer() tasks_total!: number;
  @Output.integer() tasks_completed!: number;
  @Output.text({ description: 'Its public page.' }) url!: string;
  @Output.instant() published_at!: Date;
  @Output.instant() last_modified!: Date;
}

export class PublicItemDetailDto extends PublicItemDto {
  @Output.text({ description: 'Safe to put in a page.' }) description_html!: string;
}

export const toPublicItemDto = (item: PublicItem, votes: PublicVotesDto): PublicItemDto => ({
  id: item.id,
  milestone_number: item.phase,
  milestone_name: item.milestone,
  feature_name: item.title,
  feature_status: toPublicStatus(item.status),
  user_friendly_description: item.excerpt,
  target_date: item.targetDate ?? (item.upstream ? item.upstream.eta : item.date),
  category: categoryOf(item),
  tags: item.tags,
  priority: item.priority,
  sort_order: item.position,
  is_highlight: item.priority === 'high' || item.priority === 'critical',
  tasks_total: item.tasks.total,
  tasks_completed: item.tasks.completed,
  vote_count: votes.vote_count,
  user_vote: votes.user_vote,
  url: item.url,
  published_at: item.createdAt,
  last_modified: item.updatedAt,
});

class MilestoneOptionDto {
  @Output.number() number!: number;
  @Output.text() name!: string;
}

export class FilterOptionsDto {
  @Output.oneOf(PUBLIC_STATUSES, { isArray: true }) statuses!: string[];
  @Output.text({ isArray: true }) tags!: string[];
  @Output.text({ isArray: true }) categories!: string[];
  @Output.list(MilestoneOptionDto) milestones!: MilestoneOptionDto[];
  @Output.oneOf(PRIORITIES, { isArray: true }) priorities!: Priority[];
}
