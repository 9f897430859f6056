import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';

@IgnoresUnknownFields()
export class MarkReadDto {
  @Input.id({ ...CLEARABLE, description: 'Without it, all are marked.' }) notification_id?: string | null;
}

export const NOTIFICATION_TYPES = ['changelog', 'feedback', 'status', 'comment'] as const;
export type NotificationType = (typeof NOTIFICATION_TYPES)[number];

@IgnoresUnknownFields()
export class NotificationsQuery {
  @Input.oneOf(NOTIFICATION_TYPES, {
    query: 'list',
    description: '`changelog` and `feedback` by default, which are those that Pulse has.',
  })
  types: NotificationType[] = ['changelog', 'feedback'];
}

class SubjectDto {
  @Output.id({ nullable: true }) item_id!: string | null;
  @Output.id({ nullable: true }) idea_id!: string | null;
  @Output.id({ nullable: true }) changelog_id!: string | null;
  @Output.id({ nullable: true }) feedback_id!: string | null;
}

export class NotificationDto {
  @Output.id() id!: string;
  @Output.oneOf(NOTIFICATION_TYPES) type!: NotificationType;
  @Output.text() title!: string;
  @Output.text() message!: string;
  @Output.text({ nullable: true, description: 'The public page that it is about. `null` for feedback.' })
  link!: string | null;
  @Output.object(SubjectDto) metadata!: SubjectDto;
  @Output.instant({ nullable: true }) read_at!: Date | null;
  @Output.instant() created_at!: Date;
}

export class NotificationsDto {
  @Output.list(NotificationDto) notifications!: NotificationDto[];
  @Output.integer() unreadCount!: number;
}

export class ReadDto {
  @Output.boolean() read!: boolean;
}
