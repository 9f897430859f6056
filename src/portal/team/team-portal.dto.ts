import { MAX_SLUG_LENGTH, SLUG, SLUG_RULE } from '../../platform/access/reference.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

const MAX_SITES = 20;

export class SaveTeamPortalDto {
  @Input.boolean(OPTIONAL) enabled?: boolean;
  @Input.text({
    ...CLEARABLE,
    max: MAX_SLUG_LENGTH,
    pattern: [SLUG, SLUG_RULE],
    description: 'Part of its address, and unique on this server.',
  })
  slug?: string | null;
  @Input.text({ ...CLEARABLE, max: 200, description: "`null` for the team's name." }) name?: string | null;
  @Input.color(OPTIONAL) color?: string;
  @Input.id({
    ...OPTIONAL,
    listOf: MAX_SITES,
    description: 'A site is shown only while its own portal is enabled and public.',
  })
  siteIds?: string[];
}

export class TeamPortalDto {
  @Output.boolean() enabled!: boolean;
  @Output.text({ nullable: true }) slug!: string | null;
  @Output.text({ nullable: true }) url!: string | null;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.text() color!: string;
  @Output.id({ isArray: true }) siteIds!: string[];
  @Output.integer({ description: '0 until it is first saved.' }) version!: number;
}
