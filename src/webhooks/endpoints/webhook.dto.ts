import { OmitType, PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { SITE_EVENT_TYPES } from '../../platform/events/site-events.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export const TEST_EVENT = 'webhook.test';
export const EVENT_TYPES = [...SITE_EVENT_TYPES, TEST_EVENT];

const FORMATS = ['standard', 'slack', 'discord'] as const;
export type Format = (typeof FORMATS)[number];

export class CreateWebhookDto {
  @Input.text({ max: 2_000, example: 'https://hooks.example/copper' }) url!: string;
  @Input.oneOf(EVENT_TYPES, {
    listOf: EVENT_TYPES.length,
    optional: true,
    nullable: true,
    description: 'If left out or empty, those about items, blogs and syncs, which hold no personal data.',
  })
  events?: string[] | null;
  @Input.id({ optional: true, nullable: true, description: "All of the team's sites, if left out." })
  siteId?: string | null;
  @Input.oneOf(FORMATS, { optional: true, description: '`standard` by default.' }) format?: Format;
  @Input.boolean({ optional: true, description: 'While false, events are kept and not sent.' })
  enabled?: boolean;
}

export class UpdateWebhookDto extends PartialType(OmitType(CreateWebhookDto, ['siteId']), {
  skipNullProperties: false,
}) {}

export class RotateSecretDto {
  @Input.integer(0, 30 * 24, {
    optional: true,
    description: 'How long messages are signed with the old secret too. 24 by default.',
  })
  graceHours: number = 24;
}

export class WebhookDto {
  @Output.id() id!: string;
  @Output.text({ description: 'Without its query, and for Slack and Discord without its path.' })
  url!: string;
  @Output.oneOf(EVENT_TYPES, { isArray: true, description: 'Empty for those about items, blogs and syncs.' })
  events!: string[];
  @Output.id({ nullable: true }) siteId!: string | null;
  @Output.oneOf(FORMATS) format!: Format;
  @Output.boolean() enabled!: boolean;
  @Output.text({ nullable: true, description: 'Set where Copper switched it off.' }) disabledReason!:
    string | null;
  @Output.boolean({
    description:
      'It was paused when the owner of an unverified account took it over. Switching it on confirms it.',
  })
  suspended!: boolean;
  @Output.instant({ nullable: true, description: 'Set until a delivery or a test is received.' })
  failingSince!: Date | null;
  @Output.instant({ nullable: true }) previousSecretExpiresAt!: Date | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}

export class WebhookWithSecretDto extends WebhookDto {
  @Output.shownOnce()
  secret!: string | null;
}

export const toWebhookDto = (row: Row.Webhook): WebhookDto => ({
  id: row.id,
  url: row.url,
  events: row.events,
  siteId: row.siteId,
  format: row.format,
  enabled: row.enabled,
  disabledReason: row.disabledReason,
  suspended: row.suspendedAt !== null,
  failingSince: row.failingSince,
  previousSecretExpiresAt: row.previousSecretExpiresAt,
  version: row.version,
  createdAt: row.createdAt,
  updatedAt: row.updatedAt,
});
