import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { TwoFactorCodeDto } from '../two-factor/two-factor.dto.js';

export class SsoLogInDto extends TwoFactorCodeDto {
  @Input.text({ max: 2_000, description: 'From the address that `/sso/callback` redirected to.' })
  ticket!: string;
}

@IgnoresUnknownFields()
export class SsoStartQuery {
  @Input.text({ max: 2_000, query: 'one' }) next?: string;
}
