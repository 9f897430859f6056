import { PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export const ANNOUNCEMENT_TYPES = ['info', 'warning', 'success', 'error'] as const;
export type AnnouncementType = (typeof ANNOUNCEMENT_TYPES)[number];

const STATUSES = ['active', 'scheduled', 'ended', 'paused'] as const;

export class CreateAnnouncementDto {
  @Input.text({ max: 200, example: 'Maintenance on Sunday' }) title!: string;
  @Input.text({ ...OPTIONAL, min: 0, max: 2_000, description: 'Plain text.' }) message?: string;
  @Input.oneOf(ANNOUNCEMENT_TYPES, OPTIONAL) type?: AnnouncementType;
  @Input.color({ ...CLEARABLE, description: "`null` for its type's colour." }) bannerColor?: string | null;
  @Input.boolean(OPTIONAL) dismissible?: boolean;
  @Input.boolean(OPTIONAL) enabled?: boolean;
  @Input.integer(-1_000, 1_000, { ...OPTIONAL, description: 'The highest comes first.' }) priority?: number;
  @Input.instant(CLEARABLE) startsAt?: Date | null;
  @Input.instant(CLEARABLE) endsAt?: Date | null;
}

export class UpdateAnnouncementDto extends PartialType(CreateAnnouncementDto, {
  skipNullProperties: false,
}) {}

export class AnnouncementDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.text() title!: string;
  @Output.text() message!: string;
  @Output.oneOf(ANNOUNCEMENT_TYPES) type!: AnnouncementType;
  @Output.text({ nullable: true }) bannerColor!: string | null;
  @Output.boolean() dismissible!: boolean;
  @Output.boolean() enabled!: boolean;
  @Output.integer() priority!: number;
  @Output.instant({ nullable: true }) startsAt!: Date | null;
  @Output.instant({ nullable: true }) endsAt!: Date | null;
  @Output.oneOf(STATUSES) status!: (typeof STATUSES)[number];
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}

function statusOf({ enabled, startsAt, endsAt }: Row.Announcement, now: Date): AnnouncementDto['status'] {
  if (!enabled) return 'paused';
  return endsAt && endsAt <= now ? 'ended' : startsAt && startsAt > now ? 'scheduled' : 'active';
}

export const toAnnouncementDto = (row: Row.Announcement, now: Date): AnnouncementDto => ({
  id: row.id,
  siteId: row.siteId,
  title: row.title,
  message: row.message,
  type: row.type,
  bannerColor: row.bannerColor,
  dismissible: row.dismissible,
  enabled: row.enabled,
  priority: row.priority,
  startsAt: row.startsAt,
  endsAt: row.endsAt,
  status: statusOf(row, now),
  version: row.version,
  createdAt: row.createdAt,
  updatedAt: row.updatedAt,
});
