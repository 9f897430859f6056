import { NewKeyDto } from '../../api-keys/api-key.dto.js';
import { MAX_SLUG_LENGTH } from '../../platform/access/reference.js';
import { OPTIONAL, type FieldOptions } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { TeamDto } from '../../teams/team.dto.js';
import { SessionDto } from '../auth.dto.js';
import { NEW_PASSWORD, TYPED_PASSWORD } from '../passwords.js';

/** People paste a code with the space that a mail program put in it. */
export const MailedCode = () =>
  Input.custom(
    {
      schema: { type: 'string', pattern: '^\\d{6}$' },
      normalize: (text) => text.replace(/[\s-]/g, ''),
      findError: (value) =>
        !(typeof value === 'string' && /^\d{6}$/.test(value)) &&
        'must be the six digits from the mail, as text',
    },
    {},
  );

export const TwoFactorCode = (options: FieldOptions = {}) =>
  Input.text({
    ...options,
    max: 40,
    description: 'Six digits from the authenticator app, or a recovery code.',
  });

const NEW_ACCOUNT = 'The address had no account, so one was made.';
const ACCESS_RESET =
  'The address was unverified, so its password, sessions and keys were ended, and what else had access to its teams is suspended.';

export class AddressDto {
  @Input.email() email!: string;
}

export class SignUpDto extends AddressDto {
  @Input.text(NEW_PASSWORD) password!: string;
  @Input.text({ max: 100, optional: true, nullable: true }) name?: string | null;
  @Input.text({ max: 100, optional: true, nullable: true }) teamName?: string | null;
  @Input.text({
    max: 200,
    optional: true,
    description: "An invitation's token. The account then joins that team.",
  })
  invitation?: string;
}

export class LogInDto extends AddressDto {
  @Input.text(TYPED_PASSWORD) password!: string;
  @TwoFactorCode(OPTIONAL) twoFactorCode?: string;
}

export class CodeLogInDto extends AddressDto {
  @MailedCode() code!: string;
  @TwoFactorCode(OPTIONAL) twoFactorCode?: string;
}

export class ResetPasswordDto extends CodeLogInDto {
  @Input.text(NEW_PASSWORD) password!: string;
}

export class KeyLogInDto extends CodeLogInDto {
  @Input.text({
    max: MAX_SLUG_LENGTH,
    optional: true,
    description: 'A slug or an id. Needed by a member of several teams.',
  })
  team?: string;
  @Input.text({ max: 100, optional: true }) name?: string;
}

export class SignedUpDto extends SessionDto {
  @Output.object(TeamDto) team!: TeamDto;
}

export class KeyLoggedInDto extends NewKeyDto {
  @Output.boolean({ description: NEW_ACCOUNT }) isNewUser!: boolean;
  @Output.boolean({ description: ACCESS_RESET }) accessReset!: boolean;
  @Output.object(TeamDto) team!: TeamDto;
}

export class CodeSessionDto extends SessionDto {
  @Output.boolean({ description: NEW_ACCOUNT }) isNewUser!: boolean;
  @Output.boolean({ description: ACCESS_RESET }) accessReset!: boolean;
}

export class CodeSentDto {
  @Output.integer() expiresInSeconds!: number;
}
