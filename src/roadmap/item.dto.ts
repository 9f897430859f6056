import { NO_POST_DETAILS } from '../format/featurebase/post-stats.js';
import { PRIORITIES, STATUSES, type Priority, type Status } from '../format/roadmap/item.js';
import { Output } from '../platform/http/output.js';
import {
  categoryOf,
  ITEM_SOURCES,
  targetDateOf,
  type ItemSource,
  type ListedItem,
  type StoredItem,
} from './items/stored-item.js';

export class TasksDto {
  @Output.integer() total!: number;
  @Output.integer() completed!: number;
  @Output.integer() remaining!: number;
  @Output.integer() percent!: number;
}

class UpstreamDto {
  @Output.text() id!: string;
  @Output.text({ nullable: true }) url!: string | null;
  @Output.day({ nullable: true }) eta!: string | null;
  @Output.text({ nullable: true }) category!: string | null;
  @Output.integer({ nullable: true }) upvotes!: number | null;
  @Output.integer({ nullable: true }) comments!: number | null;
  @Output.integer({ nullable: true, description: 'How many posts were merged into it.' }) mergedPosts!:
    number | null;
  @Output.boolean() pinned!: boolean;
  @Output.text({ nullable: true, description: 'The language that it was written in.' }) sourceLanguage!:
    string | null;
  @Output.text({ isArray: true, description: 'The languages that it has been translated into.' })
  languages!: string[];
  @Output.instant({ nullable: true }) createdAt!: string | null;
  @Output.instant({ nullable: true }) modifiedAt!: string | null;
  @Output.instant({ nullable: true }) lastUpvotedAt!: string | null;
  @Output.instant({ nullable: true, description: 'When Featurebase counts it as stale.' }) staleAt!:
    string | null;
}

export class ItemDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.oneOf(ITEM_SOURCES) source!: ItemSource;
  @Output.text() slug!: string;
  @Output.text() title!: string;
  @Output.oneOf(STATUSES) status!: Status;
  @Output.text({ nullable: true, description: 'The status as its author wrote it.' }) sourceStatus!:
    string | null;
  @Output.day({ nullable: true }) date!: string | null;
  @Output.oneOf(PRIORITIES, { nullable: true }) priority!: Priority | null;
  @Output.number({ nullable: true }) phase!: number | null;
  @Output.text({ isArray: true }) tags!: string[];
  @Output.text({ description: "The description's first 500 characters." }) summary!: string;
  @Output.object(TasksDto) tasks!: TasksDto;
  @Output.id({ nullable: true, description: "A member's user id." }) assigneeId!: string | null;
  @Output.text({ nullable: true, description: "The team's own, or else the one in Featurebase." }) category!:
    string | null;
  @Output.day({ nullable: true, description: "The team's own, or else the ETA in Featurebase." })
  targetDate!: string | null;
  @Output.boolean({ description: 'Hidden from the public side.' }) private!: boolean;
  @Output.integer({
    nullable: true,
    description: 'The votes that it had in the tool that it was imported from.',
  })
  importedVotes!: number | null;
  @Output.object(UpstreamDto, { nullable: true, description: 'For an item from Featurebase.' })
  upstream!: UpstreamDto | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date | string;
  @Output.instant() updatedAt!: Date | string;
  @Output.instant({ nullable: true }) removedAt!: Date | string | null;
}

export class ItemDetailDto extends ItemDto {
  @Output.text({ description: 'Markdown.' }) description!: string;
  @Output.text({ description: 'Safe to put in a page.' }) descriptionHtml!: string;
}

export function toItemDto(item: ListedItem<Date | string>): ItemDto {
  return {
    id: item.id,
    siteId: item.siteId,
    source: item.source,
    slug: item.slug,
    title: item.title,
    status: item.status,
    sourceStatus: item.sourceStatus,
    date: item.date,
    priority: item.priority,
    phase: item.phase,
    tags: item.tags,
    summary: item.summary,
    tasks: item.tasks,
    assigneeId: item.assigneeId,
    category: categoryOf(item),
    targetDate: targetDateOf(item),
    private: item.private,
    importedVotes: item.importedVotes,
    upstream: item.upstream
      ? { ...item.upstream, ...(item.upstreamDetails ?? NO_POST_DETAILS), upvotes: item.upvotes }
      : null,
    version: item.version,
    createdAt: item.createdAt,
    updatedAt: item.updatedAt,
    removedAt: item.removedAt,
  };
}

export function toItemDetailDto(item: StoredItem, descriptionHtml: string): ItemDetailDto {
  return {
    ...toItemDto(item),
    description: item.description,
    descriptionHtml,
  };
}
