import { TeamScope } from '../../platform/access/scope.js';
import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { EVENT_TYPES } from '../endpoints/webhook.dto.js';
import { mayReadEvents } from '../event-permissions.js';

const STATUSES = ['pending', 'succeeded', 'failed'] as const;
type Status = (typeof STATUSES)[number];

export class DeliveriesQuery extends PageQuery {
  @Input.id({ query: 'one' }) webhookId?: string;
  @Input.oneOf(STATUSES, { query: 'list' }) status?: Status[];
  @Input.oneOf(EVENT_TYPES, { query: 'one' }) event?: string;
  @Input.boolean({ query: 'one' }) hasFailed?: boolean;
}

export class AttemptDto {
  @Output.instant() startedAt!: string;
  @Output.integer() durationMs!: number;
  @Output.integer({ nullable: true }) responseStatus!: number | null;
  @Output.text({ nullable: true }) error!: string | null;
}

export class DeliveryDto {
  @Output.id({ description: 'Also its `webhook-id` header, on every attempt.' }) id!: string;
  @Output.id() webhookId!: string;
  @Output.id({ nullable: true }) siteId!: string | null;
  @Output.oneOf(EVENT_TYPES, { isArray: true, description: 'One, except for Slack and Discord.' })
  events!: string[];
  @Output.oneOf(STATUSES, {
    description: '`pending` while Copper will try it, and `failed` once it has given up.',
  })
  status!: Status;
  @Output.boolean({
    description: 'It has failed, whether or not Copper will try again. A replay resets this.',
  })
  hasFailed!: boolean;
  @Output.json({ description: '`null` for a key that lacks a scope for the data of these events.' })
  body!: unknown;
  @Output.list(AttemptDto, { description: 'The last 20, oldest first.' }) attempts!: AttemptDto[];
  @Output.instant({ nullable: true }) nextAttemptAt!: Date | null;
  @Output.instant() createdAt!: Date;
}

export class ReplayedDto {
  @Output.integer() replayed!: number;
}

export function toDeliveryDto(
  scope: TeamScope,
  {
    id,
    webhookId,
    siteId,
    events,
    status,
    failures,
    body,
    attempts,
    nextAttemptAt,
    createdAt,
  }: Row.WebhookDelivery,
): DeliveryDto {
  return {
    id,
    webhookId,
    siteId,
    events,
    status,
    hasFailed: status === 'failed' || (status === 'pending' && failures > 0),
    body: mayReadEvents(scope, events) ? JSON.parse(body) : null,
    attempts: attempts as unknown as AttemptDto[],
    nextAttemptAt,
    createdAt,
  };
}
