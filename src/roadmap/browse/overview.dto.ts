import { PRIORITIES, type Priority, type Status, STATUSES } from '../../format/roadmap/item.js';
import { Output } from '../../platform/http/output.js';
import { TasksDto } from '../item.dto.js';
import { ITEM_SOURCES } from '../items/stored-item.js';

export class TallyDto {
  @Output.integer() items!: number;
  @Output.integer() completedItems!: number;
  @Output.object(TasksDto) tasks!: TasksDto;
}

class StatusTallyDto extends TallyDto {
  @Output.oneOf(STATUSES) status!: Status;
}

class PriorityTallyDto extends TallyDto {
  @Output.oneOf(PRIORITIES, { nullable: true }) priority!: Priority | null;
}

class PhaseTallyDto extends TallyDto {
  @Output.number({ nullable: true }) phase!: number | null;
}

class CategoryTallyDto extends TallyDto {
  @Output.text({ nullable: true }) category!: string | null;
}

class SiteTallyDto extends TallyDto {
  @Output.id() siteId!: string;
  @Output.text() slug!: string;
  @Output.text() name!: string;
}

export class SummaryDto extends TallyDto {
  @Output.list(StatusTallyDto, { description: 'All four, also those without items.' })
  byStatus!: StatusTallyDto[];
  @Output.list(PriorityTallyDto, { description: 'Highest first, and then none.' })
  byPriority!: PriorityTallyDto[];
  @Output.list(PhaseTallyDto) byPhase!: PhaseTallyDto[];
  @Output.list(CategoryTallyDto, { description: 'The 1,000 largest, largest first.' })
  byCategory!: CategoryTallyDto[];
  @Output.list(SiteTallyDto, { description: 'The sites that have matching items.' }) bySite!: SiteTallyDto[];
}

/** Each list has the values that the matching items have. */
export class FilterValuesDto {
  @Output.text({ isArray: true, description: 'Slugs.' }) site!: string[];
  @Output.oneOf(STATUSES, { isArray: true }) status!: string[];
  @Output.oneOf(PRIORITIES, { isArray: true }) priority!: string[];
  @Output.number({ isArray: true }) phase!: number[];
  @Output.text({ isArray: true, description: 'The 1,000 most used, most used first.' }) tag!: string[];
  @Output.text({ isArray: true, description: 'The 1,000 most used, most used first.' }) category!: string[];
  @Output.oneOf(ITEM_SOURCES, { isArray: true }) source!: string[];
}
