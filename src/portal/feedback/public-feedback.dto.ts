import { PRIORITIES, type Priority } from '../../format/roadmap/item.js';
import { withUnixLineEnds } from '../../format/text/characters.js';
import { isObject } from '../../format/text/json.js';
import {
  CATEGORIES,
  type Category,
  FEEDBACK_STATUSES,
  type FeedbackStatus,
  isOpen,
  MAX_MESSAGE_LENGTH,
} from '../../inbox/thread.js';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { AttachmentIds } from '../../uploads/upload.dto.js';
import { HoneypotForm } from '../api/honeypot.js';
import { PublicUploadDto } from '../uploads/public-upload.dto.js';

/** Forms send their empty fields too. */
export const BLANKABLE = { ...CLEARABLE, min: 0 };
export const CLIENT_ID = {
  ...BLANKABLE,
  max: 200,
  description: 'A retry with the same one stores nothing twice.',
};

const BROWSER_INFO = {
  schema: { type: 'object', additionalProperties: true },
  findError: (value: unknown) =>
    !(isObject(value) && JSON.stringify(value).length <= 8_000) &&
    'must be an object of at most 8,000 characters',
};

export class SubmitFeedbackDto extends HoneypotForm {
  @Input.text({ max: 500, example: 'Add a dark theme' }) title!: string;
  @Input.text({ ...BLANKABLE, max: MAX_MESSAGE_LENGTH }) description?: string | null;
  @Input.custom(
    {
      schema: { type: 'string', enum: CATEGORIES },
      normalize: (text) => text.trim().toLowerCase(),
      findError: () => false,
    },
    { ...CLEARABLE, description: 'Anything else is taken as `general`.' },
  )
  category?: string | null;
  @Input.text({
    ...BLANKABLE,
    max: 320,
    description: 'For the team to see. Copper sends no mail to it, unless `notify` is true.',
  })
  email?: string | null;
  @Input.boolean({
    ...CLEARABLE,
    description:
      'Mails `email` a link. Once that is opened, the thread belongs to the address, which gets the replies.',
  })
  notify?: boolean | null;
  @AttachmentIds() attachment_ids?: string[];
  @Input.text({ ...BLANKABLE, max: 8_000 }) page_url?: string | null;
  @Input.custom(BROWSER_INFO, CLEARABLE) browser_info?: object | null;
  @Input.text(CLIENT_ID) client_message_id?: string | null;
}

@IgnoresUnknownFields()
export class PostMessageDto {
  @Input.text({ max: MAX_MESSAGE_LENGTH }) message!: string;
  @Input.text(CLIENT_ID) client_message_id?: string | null;
  @Input.text({ ...CLIENT_ID, description: 'Another spelling of `client_message_id`.' })
  clientMessageId?: string | null;
  @AttachmentIds() attachment_ids?: string[];
}

@IgnoresUnknownFields()
export class EditOwnMessageDto {
  @Input.text({ max: MAX_MESSAGE_LENGTH }) message!: string;
}

@IgnoresUnknownFields()
export class CloseThreadDto {
  @Input.oneOf(['resolve', 'close']) action!: 'resolve' | 'close';
}

export class SubmittedDto {
  @Output.id() id!: string;
}

export class OpenThreadDto {
  @Output.boolean() found!: boolean;
  @Output.id({ nullable: true }) id!: string | null;
}

export class PublicFeedbackDto {
  @Output.id() id!: string;
  @Output.integer() number!: number;
  @Output.text() title!: string;
  @Output.oneOf(CATEGORIES) category!: Category;
  @Output.oneOf(FEEDBACK_STATUSES) status!: FeedbackStatus;
  @Output.boolean() is_open!: boolean;
  @Output.oneOf(PRIORITIES) priority!: Priority;
  @Output.instant() created_at!: Date;
  @Output.instant() updated_at!: Date;
}

export class PublicMessageDto {
  @Output.id() id!: string;
  @Output.id() feedback_id!: string;
  @Output.text({ description: 'Plain text.' }) message!: string;
  @Output.oneOf(['user', 'admin']) sender_role!: string;
  @Output.id({
    nullable: true,
    description: "The visitor's id, or without one the person's. `null` for the team.",
  })
  sender_id!: string | null;
  @Output.text({ nullable: true, description: 'The member who has replied, if the site shows that.' })
  sender_name!: string | null;
  @Output.instant({ nullable: true }) edited_at!: Date | null;
  @Output.boolean() is_public!: boolean;
  @Output.text({ nullable: true }) client_message_id!: string | null;
  @Output.list(PublicUploadDto) attachments!: PublicUploadDto[];
  @Output.instant() created_at!: Date;
}

export class PublicThreadDto extends PublicFeedbackDto {
  @Output.text({ description: 'Plain text.' }) description!: string;
  @Output.list(PublicUploadDto) attachments!: PublicUploadDto[];
  @Output.text({ nullable: true, description: 'If the site shows that.' }) assignee_name!: string | null;
  @Output.list(PublicMessageDto) messages!: PublicMessageDto[];
}

export const normalizeText = (text: string | null | undefined): string => withUnixLineEnds(text ?? '');

type Listed = Pick<
  Row.Feedback,
  'id' | 'number' | 'title' | 'category' | 'status' | 'priority' | 'createdAt' | 'updatedAt'
>;

export const toPublicFeedbackDto = (row: Listed): PublicFeedbackDto => ({
  id: row.id,
  number: row.number,
  title: row.title,
  category: row.category,
  status: row.status,
  is_open: isOpen(row),
  priority: row.priority,
  created_at: row.createdAt,
  updated_at: row.updatedAt,
});

export const toPublicMessageDto = (
  row: Row.FeedbackMessage,
  senderId: string,
  attachments: PublicUploadDto[],
  senderName: string | null = null,
): PublicMessageDto => ({
  id: row.id,
  feedback_id: row.feedbackId,
  message: row.message,
  sender_role: row.actorType ? 'admin' : 'user',
  sender_id: row.actorType ? null : senderId,
  sender_name: senderName,
  edited_at: row.editedAt,
  is_public: row.visibleToVisitor,
  client_message_id: row.clientMessageId,
  attachments,
  created_at: row.createdAt,
});
