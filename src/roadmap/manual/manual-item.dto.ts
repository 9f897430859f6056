import { PartialType } from '@nestjs/swagger';
import { inMebibytes, LIMITS } from '../../format/limits.js';
import { PRIORITIES, type Priority, type Status, STATUSES } from '../../format/roadmap/item.js';
import { withUnixLineEnds } from '../../format/text/characters.js';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { ItemDto } from '../item.dto.js';

const MAX_BATCH_SIZE = 500;

const MARKDOWN = {
  schema: { type: 'string' },
  normalize: withUnixLineEnds,
  findError: (value: unknown) =>
    !(typeof value === 'string' && Buffer.byteLength(value) <= LIMITS.descriptionBytes) &&
    `must be text of at most ${inMebibytes(LIMITS.descriptionBytes)}`,
};

export class CreateItemDto {
  @Input.text({ max: LIMITS.titleCharacters, example: 'Gift cards' }) title!: string;
  @Input.oneOf(STATUSES) status!: Status;
  @Input.text({ max: LIMITS.slugCharacters, optional: true, description: 'Made from the title if left out.' })
  slug?: string;
  @Input.day({ ...CLEARABLE, description: "Without one, the slug's YYYY-MM-DD prefix." }) date?:
    string | null;
  @Input.oneOf(PRIORITIES, CLEARABLE) priority?: Priority | null;
  @Input.number(CLEARABLE) phase?: number | null;
  @Input.text({ ...CLEARABLE, min: 0, max: LIMITS.tagCharacters, listOf: LIMITS.tags }) tags?:
    string[] | null;
  @Input.custom(MARKDOWN, { ...CLEARABLE, description: 'Markdown.' }) description?: string | null;
  @Input.boolean({ optional: true, description: 'Hides it from the public side.' }) private?: boolean;
}

export class UpdateItemDto extends PartialType(CreateItemDto, { skipNullProperties: false }) {}

export class PreviewDto {
  @Input.custom(MARKDOWN, { description: 'Markdown.' }) description!: string;
}

export class RenderedDto {
  @Output.text() descriptionHtml!: string;
}

export class TickTaskDto {
  @Input.boolean() done!: boolean;
}

export const ITEM_ACTIONS = ['update', 'delete', 'restore', 'hand-over', 'take-over'] as const;
export type ItemAction = (typeof ITEM_ACTIONS)[number];

export class BatchEntryDto extends UpdateItemDto {
  @Input.id() id!: string;
  @Input.oneOf(ITEM_ACTIONS, {
    optional: true,
    description: '`update` by default, which alone takes fields.',
  })
  action?: ItemAction;
  @Input.integer(1, LIMITS.count, { optional: true, description: 'As If-Match, for this item.' })
  version?: number;
}

export class BatchDto {
  @Input.object(BatchEntryDto, { listOf: MAX_BATCH_SIZE, minEntries: 1 }) items!: BatchEntryDto[];
}

export class BatchResultDto {
  @Output.list(ItemDto, { description: 'In the order of the request.' }) items!: ItemDto[];
}
