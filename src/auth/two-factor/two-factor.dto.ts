import { Output } from '../../platform/http/output.js';
import { TwoFactorCode } from '../sign-in/sign-in.dto.js';

export class TwoFactorCodeDto {
  @TwoFactorCode() twoFactorCode!: string;
}

export class TwoFactorDto {
  @Output.instant({ nullable: true, description: '`null` while it is off.' }) enabledAt!: Date | null;
  @Output.integer() recoveryCodesLeft!: number;
}

export class TwoFactorSetupDto {
  @Output.text({ description: 'In Base32, to type into an authenticator app.' }) secret!: string;
  @Output.text({ description: 'The same as an `otpauth:` URI.' }) uri!: string;
  @Output.text({ description: 'That URI as a QR code, in a `data:` URL.' }) qrCode!: string;
}

export class RecoveryCodesDto {
  @Output.text({ isArray: true, description: 'Shown this once. Each works once.' }) recoveryCodes!: string[];
}
