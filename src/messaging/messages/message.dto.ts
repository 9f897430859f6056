import { IntersectionType, PartialType } from '@nestjs/swagger';
import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import { AuthorDto } from '../../people/person.dto.js';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { LANGUAGES } from '../../platform/i18n/translator.js';
import { CHANNEL_KINDS, type ChannelKind } from '../channels/channel-kinds.js';
import { SendErrorDto } from '../channels/channel.dto.js';
import { type SendOptions, sendOptionsOf, STRATEGIES, URGENCIES } from '../channels/outgoing-message.js';
import { ComposeDto } from '../content/content.dto.js';
import type { Content } from '../content/content.js';
import type { Audience } from './audience.store.js';

const MAX_LISTED_RECIPIENTS = 1_000;
const MESSAGE_SOURCES = [
  'direct',
  'broadcast',
  'schedule',
  'sequence',
  'changelog',
  'follow',
  'welcome',
  'goodbye',
  'helpdesk',
  'form',
] as const;
const MESSAGE_STATUSES = ['scheduled', 'sending', 'paused', 'completed', 'cancelled', 'ongoing'] as const;
const DELIVERY_STATUSES = ['pending', 'sent', 'failed', 'cancelled'] as const;

/** A recipient must meet every condition that is given. */
export class AudienceDto {
  @Input.boolean({ ...OPTIONAL, description: 'Everyone who has subscribed.' }) all?: boolean;
  @Input.id({ ...OPTIONAL, listOf: MAX_LISTED_RECIPIENTS }) personIds?: string[];
  @Input.text({
    ...OPTIONAL,
    max: PERSON_LIMITS.externalIdCharacters,
    listOf: MAX_LISTED_RECIPIENTS,
    description: "The site's own ids. They are stored as `personIds`.",
  })
  externalIds?: string[];
  @Input.id({ ...OPTIONAL, listOf: MAX_LISTED_RECIPIENTS }) deviceIds?: string[];
  @Input.text({
    ...OPTIONAL,
    max: PERSON_LIMITS.tagCharacters,
    listOf: PERSON_LIMITS.tags,
    description: 'People who have any of them.',
  })
  tags?: string[];
  @Input.text({ ...OPTIONAL, max: 64, description: "A topic's key." }) topic?: string;
}

export class RecipientsDto {
  @Input.object(AudienceDto) to!: AudienceDto;
  @Input.oneOf(CHANNEL_KINDS, {
    ...OPTIONAL,
    listOf: CHANNEL_KINDS.length,
    description: 'By default, all that are on.',
  })
  channels?: ChannelKind[];
  @Input.oneOf(STRATEGIES, {
    ...OPTIONAL,
    description:
      '`all`, the default, sends to each device. `first` tries them in the order of the channels, until one works.',
  })
  strategy?: SendOptions['strategy'];
}

export class MessageBodyDto extends IntersectionType(ComposeDto, RecipientsDto) {
  @Input.integer(1, 28 * 86_400, {
    ...OPTIONAL,
    description: 'How long a push service keeps it for a device that is offline. Three days by default.',
  })
  ttlSeconds?: number;
  @Input.oneOf(URGENCIES, { ...OPTIONAL, description: '`low` saves battery, and is silent in chats.' })
  urgency?: SendOptions['urgency'];
  @Input.text({
    ...OPTIONAL,
    max: 32,
    pattern: [/^[\w-]+$/, 'must be letters, digits, - and _'],
    description: 'A push replaces an earlier one with the same key.',
  })
  collapseKey?: string;
  @Input.boolean(OPTIONAL) ignoreQuietHours?: boolean;
  @Input.boolean({ ...OPTIONAL, description: 'True by default. False leaves links as they are.' })
  trackClicks?: boolean;
}

export class CreateMessageDto extends MessageBodyDto {
  @Input.text({ ...OPTIONAL, max: 200, description: 'Only the team sees it.' }) name?: string;
  @Input.instant({
    ...CLEARABLE,
    description: 'At once by default. A time more than five minutes ago is refused.',
  })
  sendAt?: Date | null;
}

/** `null` removes a part of the content, and leaves any other field as it is. */
export class UpdateMessageDto extends PartialType(CreateMessageDto) {}

export class MessagesQuery extends PageQuery {
  @Input.oneOf(MESSAGE_STATUSES, { query: 'list' }) status?: Array<Row.Message['status']>;
  @Input.oneOf(MESSAGE_SOURCES, { query: 'list' }) source?: Array<Row.Message['source']>;
}

export class MessageCountsDto {
  @Output.integer({
    description: 'Its deliveries. It grows for a few seconds after a large broadcast starts.',
  })
  total!: number;
  @Output.integer() pending!: number;
  @Output.integer({ description: 'Accepted by the provider.' }) sent!: number;
  @Output.integer() failed!: number;
  @Output.integer() cancelled!: number;
  @Output.integer() delivered!: number;
  @Output.integer() shown!: number;
  @Output.integer() clicked!: number;
}

export class MessageSummaryDto {
  @Output.id() id!: string;
  @Output.text({ description: 'Its name, or else its title or the start of its text.' }) name!: string;
  @Output.oneOf(MESSAGE_SOURCES) source!: Row.Message['source'];
  @Output.oneOf(MESSAGE_STATUSES, {
    description: 'An `ongoing` one, such as a step of a sequence, is sent to people as they get there.',
  })
  status!: Row.Message['status'];
  @Output.object(MessageCountsDto) counts!: MessageCountsDto;
  @Output.number({
    nullable: true,
    description: 'Clicked divided by sent. Replies and form submissions have none.',
  })
  clickRate!: number | null;
  @Output.instant() sendAt!: Date;
  @Output.instant({ nullable: true }) finishedAt!: Date | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export class MessageDetailDto extends MessageSummaryDto {
  @Output.object(ComposeDto) content!: ComposeDto;
  @Output.object(AudienceDto, { nullable: true }) to!: AudienceDto | null;
  @Output.schema({ type: 'array', items: { type: 'string', enum: [...CHANNEL_KINDS] } })
  channels!: ChannelKind[];
  @Output.oneOf(STRATEGIES) strategy!: SendOptions['strategy'];
  @Output.integer() ttlSeconds!: number;
  @Output.oneOf(URGENCIES) urgency!: SendOptions['urgency'];
  @Output.text({ nullable: true }) collapseKey!: string | null;
  @Output.boolean() ignoreQuietHours!: boolean;
  @Output.boolean() trackClicks!: boolean;
}

export const clickRateOf = ({ sent, clicked }: { sent: number; clicked: number }): number | null =>
  sent > 0 ? Math.min(1, clicked / sent) : null;

export const WITHOUT_BODY = { content: true, audience: true, options: true } as const;

export function toMessageSummary(row: Omit<Row.Message, keyof typeof WITHOUT_BODY>): MessageSummaryDto {
  const {
    id,
    name,
    source,
    status,
    total,
    sent,
    failed,
    cancelled,
    delivered,
    shown,
    clicked,
    sendAt,
    finishedAt,
    version,
    createdAt,
  } = row;
  const counts = {
    total,
    pending: total - sent - failed - cancelled,
    sent,
    failed,
    cancelled,
    delivered,
    shown,
    clicked,
  };
  return {
    id,
    name,
    source,
    status,
    counts,
    clickRate: source === 'helpdesk' || source === 'form' ? null : clickRateOf(row),
    sendAt,
    finishedAt,
    version,
    createdAt,
  };
}

export const toMessageDetail = (row: Row.Message): MessageDetailDto => ({
  ...toMessageSummary(row),
  content: row.content as Content,
  to: row.audience as Audience | null,
  ...sendOptionsOf(row),
});

export class ChannelReachDto {
  @Output.oneOf(CHANNEL_KINDS) channel!: ChannelKind;
  @Output.integer() devices!: number;
}

export class ReachDto {
  @Output.integer() people!: number;
  @Output.integer() devices!: number;
  @Output.list(ChannelReachDto) channels!: ChannelReachDto[];
}

export class PreviewMessageDto extends ComposeDto {
  @Input.id({ ...OPTIONAL, description: 'Whose name, properties and language to use.' }) personId?: string;
  @Input.oneOf(LANGUAGES, OPTIONAL) language?: string;
}

export class ChannelPreviewDto {
  @Output.oneOf(CHANNEL_KINDS) channel!: ChannelKind;
  @Output.text({ description: 'What the reader sees, without markup, and shortened as it would be.' })
  text!: string;
  @Output.integer({ nullable: true, description: 'For SMS, how many parts it is billed as.' }) segments!:
    number | null;
}

export class MessagePreviewDto {
  @Output.text() title!: string;
  @Output.text({ description: 'The text with its styles and links.' }) html!: string;
  @Output.list(ChannelPreviewDto) channels!: ChannelPreviewDto[];
}

export class MessageDeliveriesQuery extends PageQuery {
  @Input.oneOf(DELIVERY_STATUSES, { query: 'one' }) status?: Row.MessageDelivery['status'];
  @Input.boolean({ query: 'one' }) clicked?: boolean;
}

export class MessageDeliveryDto {
  @Output.id() id!: string;
  @Output.id() messageId!: string;
  @Output.text() messageName!: string;
  @Output.id() personId!: string;
  @Output.object(AuthorDto) person!: AuthorDto;
  @Output.id() deviceId!: string;
  @Output.oneOf(CHANNEL_KINDS) channel!: ChannelKind;
  @Output.oneOf(DELIVERY_STATUSES) status!: Row.MessageDelivery['status'];
  @Output.integer() attempts!: number;
  @Output.object(SendErrorDto, { nullable: true, description: 'Of the last attempt.' })
  error!: SendErrorDto | null;
  @Output.text({ nullable: true, description: "The provider's id for the message." }) providerId!:
    string | null;
  @Output.instant({ nullable: true }) nextAttemptAt!: Date | null;
  @Output.instant({ nullable: true }) sentAt!: Date | null;
  @Output.instant({ nullable: true }) deliveredAt!: Date | null;
  @Output.instant({ nullable: true }) shownAt!: Date | null;
  @Output.instant({ nullable: true }) clickedAt!: Date | null;
  @Output.instant() createdAt!: Date;
}
