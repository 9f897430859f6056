import { ActorDto } from '../../platform/access/actors.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { SitesPageQuery } from '../../sites/site.dto.js';
import { CHANGE_KINDS, type ChangeKind, COMPARED_FIELDS } from '../items/item-change.js';

const ANY_VALUE = {
  nullable: true,
  oneOf: [
    { type: 'string' },
    { type: 'number' },
    { type: 'boolean' },
    { type: 'array', items: { type: 'string' } },
    { type: 'object', additionalProperties: true },
  ],
};

export class FieldChangeDto {
  @Output.oneOf([...COMPARED_FIELDS, 'description']) field!: string;
  @Output.schema(ANY_VALUE) from!: unknown;
  @Output.schema(ANY_VALUE) to!: unknown;
}

export class ChangeDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.id() itemId!: string;
  @Output.integer({ description: "The item's version after the change." }) version!: number;
  @Output.oneOf(CHANGE_KINDS) kind!: ChangeKind;
  @Output.list(FieldChangeDto) changes!: FieldChangeDto[];
  @Output.object(ActorDto) actor!: ActorDto;
  @Output.oneOf(['sync', 'edit', 'import']) via!: string;
  @Output.instant() createdAt!: Date;
}

export class FeedEntryDto extends ChangeDto {
  @Output.text({ description: "The item's slug now." }) slug!: string;
  @Output.text({ description: "The item's title now." }) title!: string;
}

export class FeedQuery extends SitesPageQuery {
  @Input.oneOf(CHANGE_KINDS, { query: 'list' }) kind?: ChangeKind[];
  @Input.instant({ query: 'one' }) since?: Date;
}
