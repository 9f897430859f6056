import { isEmailAddress } from '../../format/values/email.js';
import type { FieldType } from '../../platform/http/field-type.js';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { UserIdInput } from '../users/app-user.dto.js';

const ADDRESS: FieldType = {
  schema: { type: 'string' },
  normalize: (text) => text.trim(),
  findError: (value) => value !== '' && !isEmailAddress(value) && 'is not a valid email address',
};

@IgnoresUnknownFields()
export class SendAppFeedbackDto {
  @Input.text({ max: 4_000 }) message!: string;
  @Input.text({ ...CLEARABLE, min: 0, max: 255 }) submitter_name?: string | null;
  @Input.custom(ADDRESS, CLEARABLE) submitter_email?: string | null;
  @UserIdInput(CLEARABLE) user_id?: string | null;
  @Input.boolean(CLEARABLE) is_dev?: boolean | null;
}
