import { OmitType, PartialType } from '@nestjs/swagger';
import { AuthorDto } from '../people/person.dto.js';
import { OPTIONAL } from '../platform/http/field.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { PageQuery } from '../platform/http/pagination.js';
import { AttachmentIds, UploadDto } from '../uploads/upload.dto.js';
import { IDEA_LIMITS, IDEA_STATUSES, type IdeaStatus, MODERATION_STATUSES } from './idea.js';
import { VoterProperty, VoterValue } from './votes/voter.dto.js';

export class CreateIdeaDto {
  @Input.text({ max: IDEA_LIMITS.titleCharacters, example: 'Dark mode' }) title!: string;
  @Input.text({ ...OPTIONAL, min: 0, max: IDEA_LIMITS.descriptionCharacters, description: 'Plain text.' })
  description?: string;
  @Input.oneOf(MODERATION_STATUSES, {
    ...OPTIONAL,
    description: '`open` publishes it. `declined` leaves it as public as it was, and the others hide it.',
  })
  status?: (typeof MODERATION_STATUSES)[number];
  @Input.text({
    ...OPTIONAL,
    max: IDEA_LIMITS.tagCharacters,
    listOf: IDEA_LIMITS.tags,
    description: 'They are public.',
  })
  tags?: string[];
  @Input.id({
    ...OPTIONAL,
    description: 'The person who has asked for it. They become its author, with their vote.',
  })
  personId?: string;
  @AttachmentIds() attachmentIds?: string[];
}

export class UpdateIdeaDto extends PartialType(OmitType(CreateIdeaDto, ['personId', 'attachmentIds']), {
  skipNullProperties: false,
}) {}

export class MergeIdeaDto {
  @Input.id(OPTIONAL) ideaId?: string;
  @Input.id({ ...OPTIONAL, description: 'A manual item or a synced one.' }) itemId?: string;
}

export const IDEA_SORTS = ['top', 'new', 'trending'] as const;
export type IdeaSort = (typeof IDEA_SORTS)[number];

export class IdeaListQuery extends PageQuery {
  @Input.text({ min: 0, max: 200, query: 'one', description: 'Words of the title or the description.' })
  q?: string;
  @Input.text({ max: IDEA_LIMITS.tagCharacters, query: 'repeated' }) tag?: string[];
  @Input.oneOf(IDEA_SORTS, { query: 'one', description: '`top` by default.' }) sort: IdeaSort = 'top';
}

export class IdeasQuery extends IdeaListQuery {
  @Input.oneOf(IDEA_STATUSES, { query: 'list', description: 'All but `spam` and `merged` by default.' })
  status?: IdeaStatus[];
  @Input.id({ query: 'one', description: 'Lists the ideas that were merged into this idea or item.' })
  mergedInto?: string;
  @VoterProperty() voterProperty?: string;
}

export class IdeaDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.text() title!: string;
  @Output.text({ description: 'Plain text.' }) description!: string;
  @Output.oneOf(IDEA_STATUSES) status!: IdeaStatus;
  @Output.boolean({ description: 'It is open, or was open when it was declined.' }) isPublic!: boolean;
  @Output.text({ isArray: true }) tags!: string[];
  @Output.object(AuthorDto, {
    nullable: true,
    description: '`null` for the team, or for someone who has been erased.',
  })
  author!: AuthorDto | null;
  @Output.integer() upvotes!: number;
  @Output.integer() downvotes!: number;
  @Output.integer({ description: 'Published ones only.' }) commentCount!: number;
  @VoterValue() voterValue!: number | null;
  @Output.id({ nullable: true }) mergedIntoIdeaId!: string | null;
  @Output.id({ nullable: true }) mergedIntoItemId!: string | null;
  @Output.list(UploadDto) attachments!: UploadDto[];
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}
