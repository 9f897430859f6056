import { LIMITS } from '../../format/limits.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

const MAX_ITEMS = 500;
const MAX_NOTES_LENGTH = 20_000;

export class PlanningFieldsDto {
  @Input.id({ ...CLEARABLE, description: "A member's user id." }) assigneeId?: string | null;
  @Input.text({ ...CLEARABLE, max: LIMITS.tagCharacters, description: 'The public portal shows it.' })
  category?: string | null;
  @Input.day({ ...CLEARABLE, description: 'The public portal shows it.' }) targetDate?: string | null;
}

export class UpdatePlanningDto extends PlanningFieldsDto {
  @Input.text({
    ...OPTIONAL,
    min: 0,
    max: MAX_NOTES_LENGTH,
    exact: true,
    description: 'Plain text. Only the team sees it.',
  })
  notes?: string;
}

export class PlanItemsDto extends PlanningFieldsDto {
  @Input.id({ listOf: MAX_ITEMS, description: 'Items of any of the sites.' }) itemIds!: string[];
}

export class PlannedItemsDto {
  @Output.integer({ description: 'How many of the items had other values before.' }) changed!: number;
}

export class MoveItemDto {
  @Input.oneOf(['above', 'below']) side!: 'above' | 'below';
  @Input.id({ description: 'The item that it is put next to. It may belong to another site.' })
  anchorId!: string;
}

export class PlanningDto {
  @Output.id({ nullable: true }) assigneeId!: string | null;
  @Output.text({ nullable: true }) category!: string | null;
  @Output.day({ nullable: true }) targetDate!: string | null;
  @Output.text() notes!: string;
  @Output.integer({ description: "Separate from the item's version, so a sync never makes it stale." })
  version!: number;
}
