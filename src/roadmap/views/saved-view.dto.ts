import { PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class CreateSavedViewDto {
  @Input.text({ max: 60, example: 'Due this quarter' }) name!: string;
  @Input.text({
    min: 0,
    max: 2_000,
    example: 'view=table&priority=high',
    description: "The query string of the dashboard's roadmap page.",
  })
  query!: string;
}

export class UpdateSavedViewDto extends PartialType(CreateSavedViewDto, { skipNullProperties: false }) {}

export class SavedViewDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.text() query!: string;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}

export const toSavedViewDto = ({
  id,
  name,
  query,
  version,
  createdAt,
  updatedAt,
}: Row.SavedView): SavedViewDto => ({ id, name, query, version, createdAt, updatedAt });
