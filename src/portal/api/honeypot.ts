import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';

/** A form that bots find. One that fills in the trap is told that all went well, so that it learns nothing. */
@IgnoresUnknownFields()
export class TrappedForm {
  @Input.custom(
    { schema: { type: 'string' }, findError: () => false },
    {
      ...CLEARABLE,
      description: 'A trap for bots: hide it from people. If it is filled in, nothing is stored.',
    },
  )
  website?: string | null;
}
