import { PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { ContentDto, KEY_PATTERN } from '../content/content.dto.js';
import type { Content } from '../content/content.js';

export class CreateTemplateDto extends ContentDto {
  @Input.text({
    max: 64,
    pattern: KEY_PATTERN,
    example: 'order-shipped',
    description: 'Messages name it by this. It cannot be changed.',
  })
  key!: string;
}

export class UpdateTemplateDto extends PartialType(ContentDto) {}

export class TemplateDto extends ContentDto {
  @Output.id() id!: string;
  @Output.text() key!: string;
  @Output.integer() version!: number;
  @Output.instant() updatedAt!: Date;
}

export const toTemplateDto = ({
  id,
  key,
  content,
  version,
  updatedAt,
}: Row.MessageTemplate): TemplateDto => ({ id, key, ...(content as Content), version, updatedAt });
