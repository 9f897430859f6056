import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';

/**
 * Adds a hidden field that only bots fill in. Such a request gets the usual response but is not stored, so the bot
 * learns nothing.
 */
@IgnoresUnknownFields()
export class HoneypotForm {
  @Input.custom(
    { schema: { type: 'string' }, findError: () => false },
    {
      ...CLEARABLE,
      description: 'A trap for bots: hide it from people. If it is filled in, nothing is stored.',
    },
  )
  website?: string | null;
}
