import { LIMITS } from '../../format/limits.js';
import { type Status, STATUSES } from '../../format/roadmap/item.js';
import { MAX_SLUG_LENGTH, SLUG, SLUG_RULE } from '../../platform/access/reference.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class MilestoneDto {
  @Input.number() phase!: number;
  @Input.text({ max: 100 }) name!: string;
}

/**
 * A field that is left out keeps its value, so that a client that does not know every field cannot unhide items by
 * accident.
 */
export class SavePortalDto {
  @Input.boolean(OPTIONAL) enabled?: boolean;
  @Input.text({
    ...CLEARABLE,
    max: MAX_SLUG_LENGTH,
    pattern: [SLUG, SLUG_RULE],
    description: 'Part of every public address, and unique on this server.',
  })
  slug?: string | null;
  @Input.text({ ...CLEARABLE, max: 200, description: "`null` for the site's name." }) name?: string | null;
  @Input.color(OPTIONAL) color?: string;
  @Input.id({ ...OPTIONAL, listOf: LIMITS.items }) hiddenItemIds?: string[];
  @Input.oneOf(STATUSES, { ...OPTIONAL, listOf: STATUSES.length }) hiddenStatuses?: Status[];
  @Input.text({
    ...OPTIONAL,
    max: LIMITS.tagCharacters,
    listOf: LIMITS.tags,
    description: 'In any letter case.',
  })
  hiddenTags?: string[];
  @Input.object(MilestoneDto, { ...OPTIONAL, listOf: 100, description: 'Public names for phases.' })
  milestones?: MilestoneDto[];
}

export class PortalDto {
  @Output.boolean() enabled!: boolean;
  @Output.text({ nullable: true }) slug!: string | null;
  @Output.text({ nullable: true, description: 'The public page, once there is a slug.' }) url!: string | null;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.text() color!: string;
  @Output.id({ isArray: true }) hiddenItemIds!: string[];
  @Output.oneOf(STATUSES, { isArray: true }) hiddenStatuses!: Status[];
  @Output.text({ isArray: true }) hiddenTags!: string[];
  @Output.list(MilestoneDto) milestones!: MilestoneDto[];
  @Output.integer({ description: '0 until it is first saved.' }) version!: number;
}
