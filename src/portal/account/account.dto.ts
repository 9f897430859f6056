import { PickType } from '@nestjs/swagger';
import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import { ActivityDto } from '../../people/activity/activity.dto.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { type Language, LANGUAGES } from '../../platform/i18n/translator.js';
import { HoneypotForm } from '../api/honeypot.js';
import type { Visit } from '../core/visit.js';
export class AskToSignInDto extends HoneypotForm {
  @Input.email() email!: string;
}

@IgnoresUnknownFields()
export class SignInCodeDto {
  @Input.email() email!: string;
  @Input.text({ max: 20, description: 'The six digits from the mail.' }) code!: string;
}

@IgnoresUnknownFields()
export class UpdateProfileDto {
  @Input.text({
    ...CLEARABLE,
    min: 0,
    max: PERSON_LIMITS.nameCharacters,
    description: 'Shown with their ideas and comments.',
  })
  name?: string | null;
  @Input.oneOf(LANGUAGES, { ...OPTIONAL, description: 'The language of their mail.' }) language?: Language;
  @Input.boolean({ ...OPTIONAL, description: 'Whether they are mailed about what they follow.' })
  receives_mail?: boolean;
}

export class ProfileDto {
  @Output.boolean() signed_in!: boolean;
  @Output.text({ nullable: true }) external_id!: string | null;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.text({ nullable: true }) email!: string | null;
  @Output.text({ nullable: true }) language!: string | null;
  @Output.boolean() receives_mail!: boolean;
}

/** The team's tags and properties are its own notes. The team's export of a person has them. */
export const toProfileDto = ({ person, isSignedIn }: Pick<Visit, 'person' | 'isSignedIn'>): ProfileDto => ({
  signed_in: isSignedIn,
  external_id: person?.externalId ?? null,
  name: person?.name ?? null,
  email: person?.email ?? null,
  language: person?.language ?? null,
  receives_mail: !!person?.emailVerifiedAt && person.receivesMail,
});

export class PersonSessionDto {
  @Output.text({ description: 'Send it as `Authorization: Bearer`.' }) token!: string;
  @Output.integer({ description: 'In seconds.' }) expires_in!: number;
  @Output.object(ProfileDto) profile!: ProfileDto;
}

export class SignedOutDto {
  @Output.boolean() signed_out!: boolean;
}

export class OwnActivityDto extends PickType(ActivityDto, ['id', 'type', 'title', 'text', 'details']) {
  @Output.id({ nullable: true }) item_id!: string | null;
  @Output.id({ nullable: true }) idea_id!: string | null;
  @Output.id({ nullable: true }) feedback_id!: string | null;
  @Output.instant({ nullable: true }) created_at!: Date | null;
}
