import { isLongerThan } from '../../format/text/characters.js';
import { mapType } from '../../platform/http/field-type.js';
import type { FieldOptions } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { MAX_USER_ID_LENGTH } from '../events/event.js';

export const MAX_PROPERTIES = 50;
const MAX_NAME_LENGTH = 50;
const MAX_VALUE_LENGTH = 200;

export type UserProperties = Record<string, string>;

export const UserIdInput = (options: FieldOptions = {}) =>
  Input.text({ ...options, min: options.nullable ? 0 : 1, max: MAX_USER_ID_LENGTH, exact: true });

@IgnoresUnknownFields()
export class ClaimDto {
  @UserIdInput() anonymous_id!: string;
  @UserIdInput() user_id!: string;
}

const PROPERTIES = mapType(
  (name) =>
    (name === '' || isLongerThan(name, MAX_NAME_LENGTH)) &&
    `must have a name of 1 to ${MAX_NAME_LENGTH} characters`,
  {
    schema: { type: 'string' },
    findError: (value) =>
      (typeof value !== 'string' || isLongerThan(value, MAX_VALUE_LENGTH)) &&
      `must be text of at most ${MAX_VALUE_LENGTH} characters`,
  },
  MAX_PROPERTIES,
);

@IgnoresUnknownFields()
export class SetPropertiesDto {
  @UserIdInput() user_id!: string;
  @Input.custom(PROPERTIES, {}) properties!: UserProperties;
}

export class AppUsersQuery extends PageQuery {
  @Input.text({ max: MAX_USER_ID_LENGTH, query: 'one', description: 'Part of the user id.' }) q?: string;
  @UserIdInput({ query: 'one' }) userId?: string;
}

export class AppUserDto {
  @Output.id() id!: string;
  @Output.text({ description: 'As the app has sent it. It proves nothing.' }) userId!: string;
  @Output.boolean() anonymous!: boolean;
  @Output.id({ nullable: true, description: 'The person whose `externalId` is this user id.' }) personId!:
    string | null;
  @Output.schema({ type: 'object', additionalProperties: { type: 'string' } }) properties!: UserProperties;
  @Output.instant() firstSeenAt!: Date;
  @Output.instant() lastSeenAt!: Date;
}
