import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import { PRIORITIES, type Priority } from '../../format/roadmap/item.js';
import { CHAT_KINDS, type ChatKind } from '../../messaging/channels/channel-kinds.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { AttachmentIds } from '../../uploads/upload.dto.js';
import { CATEGORIES, type Category, MAX_MESSAGE_LENGTH } from '../thread.js';

export class ChatDto {
  @Input.oneOf(CHAT_KINDS) channel!: ChatKind;
  @Input.text({
    max: 16,
    pattern: [/^\d+$/, "must be the digits of a user's id"],
    description: "The customer's user id there.",
  })
  id!: string;
}

export class CustomerMessageDto {
  @Input.text({ max: MAX_MESSAGE_LENGTH, description: 'Plain text.' }) message!: string;
  @AttachmentIds() attachmentIds?: string[];
}

export class OpenTicketDto extends CustomerMessageDto {
  @Input.text({ ...OPTIONAL, max: 500, description: "The message's first line by default." }) title?: string;
  @Input.id({
    ...OPTIONAL,
    description: 'The customer. Without it, `externalId`, `email` or `chat` finds or adds them.',
  })
  personId?: string;
  @Input.text({ ...OPTIONAL, max: PERSON_LIMITS.externalIdCharacters }) externalId?: string;
  @Input.email(OPTIONAL) email?: string;
  @Input.text({ ...OPTIONAL, max: PERSON_LIMITS.nameCharacters, description: 'For a customer who is new.' })
  name?: string;
  @Input.object(ChatDto, {
    ...OPTIONAL,
    description: "Where the team's replies go. The customer must have started the bot.",
  })
  chat?: ChatDto;
  @Input.id(OPTIONAL) typeId?: string;
  @Input.oneOf(PRIORITIES, OPTIONAL) priority?: Priority;
  @Input.oneOf(CATEGORIES, OPTIONAL) category?: Category;
}
