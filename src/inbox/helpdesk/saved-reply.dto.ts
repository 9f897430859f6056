import { PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { MAX_MESSAGE_LENGTH } from '../thread.js';

export class CreateSavedReplyDto {
  @Input.text({ max: 100, example: 'Refund is on its way' }) title!: string;
  @Input.text({
    max: MAX_MESSAGE_LENGTH,
    description: 'Plain text. The dashboard fills in `{name}` and `{number}`.',
  })
  text!: string;
}

export class UpdateSavedReplyDto extends PartialType(CreateSavedReplyDto, { skipNullProperties: false }) {}

export class SavedReplyDto {
  @Output.id() id!: string;
  @Output.text() title!: string;
  @Output.text() text!: string;
  @Output.integer() version!: number;
}

export const toSavedReplyDto = ({ id, title, text, version }: Row.SavedReply): SavedReplyDto => ({
  id,
  title,
  text,
  version,
});
