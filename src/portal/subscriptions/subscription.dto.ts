import { LIMITS } from '../../format/limits.js';
import { PRIORITIES, type Priority, type Status, STATUSES } from '../../format/roadmap/item.js';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { HoneypotForm } from '../api/honeypot.js';
import { STATUS_INPUT } from '../roadmap/public-filters.js';

const FILTER = { ...CLEARABLE, listOf: 50 };

export class SubscribeDto extends HoneypotForm {
  @Input.email() email!: string;
  @Input.custom(STATUS_INPUT, FILTER) statuses?: Status[] | null;
  @Input.text({ ...FILTER, max: LIMITS.tagCharacters }) tags?: string[] | null;
  @Input.number(FILTER) milestones?: number[] | null;
  @Input.oneOf(PRIORITIES, FILTER) priorities?: Priority[] | null;
}

@IgnoresUnknownFields()
export class TokenDto {
  @Input.text({ max: 200, description: 'From the link in the mail.' }) token!: string;
}

export class NoticeDto {
  @Output.text({ description: 'For the visitor to read.' }) message!: string;
}

class SubscriptionFiltersDto {
  @Output.oneOf(STATUSES, { isArray: true }) status!: Status[];
  @Output.text({ isArray: true }) tag!: string[];
  @Output.number({ isArray: true }) milestone!: number[];
  @Output.oneOf(PRIORITIES, { isArray: true }) priority!: Priority[];
}

export class SubscriptionDto {
  @Output.id() id!: string;
  @Output.text() email!: string;
  @Output.object(SubscriptionFiltersDto, { description: 'An empty list lets everything pass.' })
  filters!: SubscriptionFiltersDto;
  @Output.instant() confirmedAt!: Date;
}
