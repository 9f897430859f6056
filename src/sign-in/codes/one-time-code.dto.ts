import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import { CHANNEL_KINDS, type ChannelKind } from '../../messaging/channels/channel-kinds.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class CodeOwnerDto {
  @Input.id({ ...OPTIONAL, description: 'Give this or `externalId`.' }) personId?: string;
  @Input.text({ ...OPTIONAL, max: PERSON_LIMITS.externalIdCharacters }) externalId?: string;
}

export class SendCodeDto extends CodeOwnerDto {
  @Input.oneOf(CHANNEL_KINDS, {
    ...OPTIONAL,
    listOf: CHANNEL_KINDS.length,
    description: "Tried in this order. The site's order by default.",
  })
  channels?: ChannelKind[];
}

export class VerifyCodeDto extends CodeOwnerDto {
  @Input.text({ max: 20, example: '123456' }) code!: string;
}

export class SentCodeDto {
  @Output.oneOf(CHANNEL_KINDS) channel!: string;
  @Output.instant() expiresAt!: Date;
}

export class CodeCheckDto {
  @Output.boolean() valid!: boolean;
  @Output.integer({ description: '0 if the person has no active code any more.' }) attemptsLeft!: number;
}
