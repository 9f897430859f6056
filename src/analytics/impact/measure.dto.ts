import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import type { FunnelQuestion } from '../events/event-store.js';
import { TimeInput } from '../events/time-input.js';
import { FunnelModeInput, FunnelStepReportDto } from '../funnels/funnel.dto.js';
import { MetricReportDto } from '../metrics/metric-report.dto.js';
import { MetricSlugInput } from '../metrics/metric.dto.js';
import { SHIP_DAY_SOURCES, type ShippedItemRow } from './shipped-items.store.js';

export class CreateMeasureDto {
  @MetricSlugInput({ ...OPTIONAL, description: "A metric's slug. Give this or `funnelId`." }) metric?: string;
  @Input.id(OPTIONAL) funnelId?: string;
}

export class UpdateMeasureDto {
  @Input.day({
    nullable: true,
    description: 'Corrects the day on which the item shipped, for all of its measures. `null` undoes that.',
  })
  shippedOn!: string | null;
}

export class MeasureDto {
  @Output.id() id!: string;
  @Output.id() itemId!: string;
  @Output.text({ description: "The metric's or the funnel's." }) name!: string;
  @Output.text({ nullable: true }) metric!: string | null;
  @Output.id({ nullable: true }) funnelId!: string | null;
}

export class ShippedItemsQuery extends PageQuery {
  @TimeInput('The first instant. 30 days before the last by default.') since?: string;
  @TimeInput('The last instant.') until?: string;
}

export class ShippedItemDto {
  @Output.id() id!: string;
  @Output.text() title!: string;
  @Output.day({ description: "In the time zone of the site's analytics." }) shippedOn!: string;

  @Output.oneOf(SHIP_DAY_SOURCES, {
    description:
      "Where the day comes from: the team's correction, the change to `completed`, the changelog entry, or the item's date.",
  })
  source!: ShippedItemRow['source'];
}

export class ComparisonQuery {
  @Input.integer(1, 180, { query: 'one', description: 'The length of each period. 14 by default.' })
  days?: number;
  @FunnelModeInput() mode?: FunnelQuestion['mode'];
}

export class ComparedPeriodDto {
  @Output.day() firstDay!: string;
  @Output.day() lastDay!: string;
  @Output.number({ description: 'How much of the period has passed.' }) elapsedDays!: number;
  @Output.object(MetricReportDto, { nullable: true }) metric!: MetricReportDto | null;
  @Output.list(FunnelStepReportDto, { nullable: true }) funnel!: FunnelStepReportDto[] | null;
}

export class ComparisonDto {
  @Output.object(ShippedItemDto, {
    nullable: true,
    description: '`null` until the item is completed and has a day.',
  })
  shipped!: ShippedItemDto | null;

  @Output.object(ComparedPeriodDto, {
    nullable: true,
    description: 'The day of shipping is in neither period.',
  })
  before!: ComparedPeriodDto | null;

  @Output.object(ComparedPeriodDto, {
    nullable: true,
    description: 'A difference does not show that the item caused it.',
  })
  after!: ComparedPeriodDto | null;
}
