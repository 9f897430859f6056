import { CHAT_KINDS } from '../../messaging/channels/channel-kinds.js';
import { PersonDto } from '../../people/person.dto.js';
import type { Row } from '../../platform/database/database.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { BotLinkDto } from '../settings/sign-in-settings.dto.js';

export class StartBotSignInDto {
  @Input.text({
    ...OPTIONAL,
    max: 500,
    description: "Comes back with the person. Tie it to the browser's session.",
  })
  state?: string;

  @Input.boolean({
    ...OPTIONAL,
    description: 'The page will poll, so the chat gets no button that leads back to the site.',
  })
  crossDevice?: boolean;
}

export class StartedBotSignInDto {
  @Output.id() id!: string;
  @Output.list(BotLinkDto, { description: 'One for each bot of the site.' }) links!: BotLinkDto[];
  @Output.instant() expiresAt!: Date;
}

export class BotSignInStatusDto {
  @Output.oneOf(['pending', 'completed', 'cancelled', 'expired']) status!: Row.BotSignIn['status'];
  @Output.text({ nullable: true, description: 'Given once, with `completed`. The next poll says `expired`.' })
  code!: string | null;
}

export class ExchangeCodeDto {
  @Input.text({ max: 200 }) code!: string;
}

export class SignedInChatDto {
  @Output.oneOf(CHAT_KINDS) channel!: string;
  @Output.text({ description: "The user's id there. It never changes." }) id!: string;
  @Output.text({ nullable: true }) username!: string | null;
}

export class BotSignInResultDto {
  @Output.object(PersonDto) person!: PersonDto;
  @Output.object(SignedInChatDto) chat!: SignedInChatDto;
  @Output.text({ nullable: true }) state!: string | null;
}
