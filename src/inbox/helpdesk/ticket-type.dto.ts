import { PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { TargetsDto } from './helpdesk-settings.dto.js';

export class CreateTicketTypeDto extends TargetsDto {
  @Input.text({ max: 60, example: 'Billing' }) name!: string;
  @Input.text({ ...OPTIONAL, min: 0, max: 500 }) description?: string;
  @Input.boolean({
    ...OPTIONAL,
    description: 'An inactive type stays on its tickets, but is given to no more.',
  })
  active?: boolean;
}

export class UpdateTicketTypeDto extends PartialType(CreateTicketTypeDto, { skipNullProperties: false }) {}

export class TicketTypesQuery extends PageQuery {
  @Input.boolean({ query: 'one' }) active?: boolean;
}

export class TicketTypeDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.text() description!: string;
  @Output.boolean() active!: boolean;
  @Output.integer({ nullable: true, description: "`null` for the site's target." }) firstResponseMinutes!:
    number | null;
  @Output.integer({ nullable: true }) resolutionMinutes!: number | null;
  @Output.integer() version!: number;
}

export const toTicketTypeDto = ({
  id,
  name,
  description,
  active,
  firstResponseMinutes,
  resolutionMinutes,
  version,
}: Row.TicketType): TicketTypeDto => ({
  id,
  name,
  description,
  active,
  firstResponseMinutes,
  resolutionMinutes,
  version,
});
