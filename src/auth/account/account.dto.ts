import { Input } from '../../platform/http/input.js';
import { NEW_PASSWORD, TYPED_PASSWORD } from '../passwords.js';
import { MailedCode } from '../sign-in/sign-in.dto.js';

export class UpdateAccountDto {
  @Input.text({ max: 100, optional: true, nullable: true }) name?: string | null;
}

export class ConfirmDto {
  @Input.text({ ...TYPED_PASSWORD, optional: true, description: 'Required if the account has one.' })
  currentPassword?: string;
}

export class ChangePasswordDto extends ConfirmDto {
  @Input.text(NEW_PASSWORD) newPassword!: string;
}

export class VerifyEmailDto {
  @MailedCode() code!: string;
}
