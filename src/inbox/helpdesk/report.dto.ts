import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class ReportQuery {
  @Input.integer(1, 366, {
    query: 'one',
    description: 'Covers the tickets opened in this many days. 30 by default.',
  })
  days?: number;
}

export class TargetFiguresDto {
  @Output.integer({ description: 'Tickets that reached it in time.' }) met!: number;
  @Output.integer({
    description: 'Tickets that reached it late, are overdue now, or were overdue when they were closed.',
  })
  breached!: number;
  @Output.integer({
    nullable: true,
    description: 'Of the tickets that have got there, with a target or without.',
  })
  medianSeconds!: number | null;
  @Output.integer({ nullable: true }) p90Seconds!: number | null;
}

export class TicketGroupDto {
  @Output.id({ nullable: true, description: 'Of the assignee or the type. `null` for tickets without one.' })
  id!: string | null;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.integer() tickets!: number;
  @Output.integer() open!: number;
  @Output.integer({
    description: 'Apart from threads from forms and apps, which are answered outside Copper.',
  })
  closedWithoutReply!: number;
  @Output.object(TargetFiguresDto) firstResponse!: TargetFiguresDto;
  @Output.object(TargetFiguresDto) resolution!: TargetFiguresDto;
}

export class HelpdeskReportDto {
  @Output.instant() from!: Date;
  @Output.object(TicketGroupDto) total!: TicketGroupDto;
  @Output.list(TicketGroupDto) assignees!: TicketGroupDto[];
  @Output.list(TicketGroupDto) types!: TicketGroupDto[];
}
