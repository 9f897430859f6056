import { PRIORITIES, type Priority } from '../format/roadmap/item.js';
import { AuthorDto } from '../people/person.dto.js';
import { ActorDto } from '../platform/access/actors.js';
import type { Row } from '../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../platform/http/field.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { SitesPageQuery } from '../sites/site.dto.js';
import { AttachmentIds, UploadDto } from '../uploads/upload.dto.js';
import { timesOf } from './helpdesk/targets.js';
import {
  CATEGORIES,
  FEEDBACK_SOURCES,
  FEEDBACK_STATUSES,
  MAX_MESSAGE_LENGTH,
  type Category,
  type FeedbackSource,
  type FeedbackStatus,
} from './thread.js';

export class InboxQuery extends SitesPageQuery {
  @Input.oneOf(FEEDBACK_STATUSES, { query: 'list' }) status?: FeedbackStatus[];
  @Input.oneOf(CATEGORIES, { query: 'list' }) category?: Category[];
  @Input.oneOf(PRIORITIES, { query: 'list' }) priority?: Priority[];
  @Input.id({ query: 'one' }) assigneeId?: string;
  @Input.id({ query: 'one' }) personId?: string;
  @Input.id({ query: 'one' }) typeId?: string;
  @Input.id({ query: 'one', description: 'The roadmap item that they ask for.' }) itemId?: string;
  @Input.oneOf(FEEDBACK_SOURCES, { query: 'list' }) source?: FeedbackSource[];
  @Input.boolean({ query: 'one', description: 'Only open tickets that are past a target.' })
  overdue?: boolean;
  @Input.oneOf(['newest', 'activity'], {
    query: 'one',
    description: '`activity` puts the last changed first.',
  })
  sort?: 'newest' | 'activity';
  @Input.text({
    min: 0,
    max: 200,
    query: 'one',
    description: 'Part of the title, the description or the address, or a number such as `#12`.',
  })
  q?: string;
}

export class TriageDto {
  @Input.oneOf(FEEDBACK_STATUSES, OPTIONAL) status?: FeedbackStatus;
  @Input.oneOf(PRIORITIES, OPTIONAL) priority?: Priority;
  @Input.oneOf(CATEGORIES, OPTIONAL) category?: Category;
  @Input.id({ ...CLEARABLE, description: "A member's user id." }) assigneeId?: string | null;
  @Input.id({
    ...CLEARABLE,
    description: 'The item that it asks for. Its author is notified when that ships.',
  })
  itemId?: string | null;

  @Input.id({ ...CLEARABLE, description: 'A ticket type. Its targets replace those that the ticket had.' })
  typeId?: string | null;
}

export class ReplyDto {
  @Input.text({ max: MAX_MESSAGE_LENGTH, description: 'Plain text.' }) message!: string;
  @Input.boolean({ ...OPTIONAL, description: '`false` for a note that only the team sees.' })
  visibleToVisitor: boolean = true;
  @AttachmentIds() attachmentIds?: string[];
}

export class EditMessageDto {
  @Input.text({ max: MAX_MESSAGE_LENGTH, description: 'Plain text.' }) message!: string;
}

export class TargetDto {
  @Output.instant({ nullable: true, description: '`null` without a target.' }) dueAt!: Date | null;
  @Output.instant({ nullable: true }) metAt!: Date | null;
}

export class FeedbackDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.integer({ description: 'Counts up within the site.' }) number!: number;
  @Output.oneOf(FEEDBACK_SOURCES) source!: FeedbackSource;
  @Output.id({ nullable: true }) typeId!: string | null;
  @Output.id({ nullable: true, description: 'The form submission that opened it.' }) submissionId!:
    string | null;
  @Output.object(TargetDto) firstResponse!: TargetDto;
  @Output.object(TargetDto) resolution!: TargetDto;
  @Output.text() title!: string;
  @Output.text({ description: 'Plain text.' }) description!: string;
  @Output.oneOf(CATEGORIES) category!: Category;
  @Output.oneOf(FEEDBACK_STATUSES) status!: FeedbackStatus;
  @Output.oneOf(PRIORITIES) priority!: Priority;
  @Output.boolean({
    description: 'False where it came without a visitor id, so that nobody can read a reply.',
  })
  hasVisitor!: boolean;
  @Output.id({ nullable: true }) personId!: string | null;
  @Output.text({ nullable: true, description: 'As the visitor typed it, and unverified.' }) email!:
    string | null;
  @Output.text({ nullable: true, description: 'As it was sent. It need not be a URL.' }) pageUrl!:
    string | null;
  @Output.json({ nullable: true }) browserInfo!: unknown;
  @Output.id({ nullable: true }) assigneeId!: string | null;
  @Output.id({ nullable: true }) itemId!: string | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}

export class ChatDeliveryDto {
  @Output.oneOf(['pending', 'sent', 'failed']) status!: 'pending' | 'sent' | 'failed';
  @Output.text({ nullable: true }) error!: string | null;
  @Output.boolean({
    description: 'The reply was edited after it had gone out, so the chat has the earlier text.',
  })
  outdated!: boolean;
}

export class MissingFileDto {
  @Output.id({ nullable: true, description: "`null` for the thread's opening text." }) messageId!:
    string | null;
  @Output.text() name!: string;
  @Output.boolean({ description: 'Whether Copper is still trying.' }) pending!: boolean;
  @Output.text({ nullable: true }) error!: string | null;
}

export class MessageDto {
  @Output.id() id!: string;
  @Output.text() message!: string;
  @Output.boolean() visibleToVisitor!: boolean;
  @Output.object(ActorDto, { nullable: true, description: '`null` for the visitor.' })
  actor!: ActorDto | null;
  @Output.list(UploadDto) attachments!: UploadDto[];
  @Output.object(ChatDeliveryDto, { nullable: true, description: 'For a reply that goes to a chat.' })
  delivery!: ChatDeliveryDto | null;
  @Output.instant({ nullable: true }) editedAt!: Date | null;
  @Output.instant() createdAt!: Date;
}

export class ThreadDto extends FeedbackDto {
  @Output.object(AuthorDto, { nullable: true }) author!: AuthorDto | null;
  @Output.list(UploadDto) attachments!: UploadDto[];
  @Output.list(MessageDto) messages!: MessageDto[];
  @Output.list(MissingFileDto, { description: 'Files from a chat that have not been downloaded.' })
  missingFiles!: MissingFileDto[];
}

export const toFeedbackDto = (row: Row.Feedback): FeedbackDto => ({
  id: row.id,
  siteId: row.siteId,
  number: row.number,
  source: row.source,
  typeId: row.typeId,
  submissionId: row.submissionId,
  firstResponse: timesOf(row, 'firstResponse'),
  resolution: timesOf(row, 'resolution'),
  title: row.title,
  description: row.description,
  category: row.category,
  status: row.status,
  priority: row.priority,
  hasVisitor: row.personId !== null,
  personId: row.personId,
  email: row.email,
  pageUrl: row.pageUrl,
  browserInfo: row.browserInfo,
  assigneeId: row.assigneeId,
  itemId: row.itemId,
  version: row.version,
  createdAt: row.createdAt,
  updatedAt: row.updatedAt,
});
