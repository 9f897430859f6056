import { OmitType, PartialType } from '@nestjs/swagger';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { APP_KEY_TYPES, type AppKeyType, MAX_BUNDLE_ID_LENGTH, type Platform, PLATFORMS } from './app.js';

export class CreateAppDto {
  @Input.text({ max: 100, example: 'Website' }) name!: string;
  @Input.oneOf(PLATFORMS) platform!: Platform;

  @Input.text({
    ...CLEARABLE,
    max: MAX_BUNDLE_ID_LENGTH,
    description: 'If it is set, requests must name it, unless the platform is `backend`.',
  })
  bundleId?: string | null;
}

export class UpdateAppDto extends PartialType(OmitType(CreateAppDto, ['platform']), {
  skipNullProperties: false,
}) {}

export class AppDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.oneOf(PLATFORMS) platform!: Platform;
  @Output.text({ nullable: true }) bundleId!: string | null;
  @Output.text({ description: 'What an SDK is given as its endpoint.' }) endpoint!: string;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export class CreateAppKeyDto {
  @Input.oneOf(APP_KEY_TYPES, {
    description: 'A client key may be public. An import key can replace events, so keep it secret.',
  })
  type!: AppKeyType;
}

export class AppKeyDto {
  @Output.id() id!: string;
  @Output.oneOf(APP_KEY_TYPES) type!: AppKeyType;
  @Output.text({ description: 'The start of the key.' }) prefix!: string;
  @Output.instant({ nullable: true, description: 'To five minutes.' }) lastUsedAt!: Date | null;
  @Output.instant() createdAt!: Date;
}

export class NewAppKeyDto extends AppKeyDto {
  @Output.shownOnce() key!: string;
}
