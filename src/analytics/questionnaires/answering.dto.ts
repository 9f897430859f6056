import { isObject, type JsonObject } from '../../format/text/json.js';
import type { FieldType } from '../../platform/http/field-type.js';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { MAX_BUNDLE_ID_LENGTH } from '../apps/app.js';
import { UserIdInput } from '../users/app-user.dto.js';

@IgnoresUnknownFields()
export class AskQuery {
  @Input.text({ max: MAX_BUNDLE_ID_LENGTH, query: 'one' }) bundle_id?: string;
  @UserIdInput({ query: 'one' }) user_id?: string;
  @Input.boolean({ query: 'one' }) force?: boolean;
}

const ANSWERS: FieldType = {
  schema: { type: 'object' },
  findError: (value) => !isObject(value) && 'must be an object',
};

@IgnoresUnknownFields()
export class AnswerDto {
  @UserIdInput(CLEARABLE) user_id?: string | null;
  @Input.custom(ANSWERS, {}) answers!: JsonObject;
  @Input.boolean(CLEARABLE) is_complete?: boolean | null;
  @Input.boolean(CLEARABLE) is_dev?: boolean | null;
}

@IgnoresUnknownFields()
export class DismissDto {
  @Input.text({ ...CLEARABLE, max: MAX_BUNDLE_ID_LENGTH }) bundle_id?: string | null;
  @UserIdInput() user_id!: string;
}
