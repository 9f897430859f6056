import { PartialType, PickType } from '@nestjs/swagger';
import { IdeaListQuery } from '../../ideas/idea.dto.js';
import { IDEA_LIMITS, IDEA_STATUSES, type IdeaStatus, PUBLIC_IDEA_STATUSES } from '../../ideas/idea.js';
import type { IdeaRow } from '../../ideas/ideas.store.js';
import { ideaSubject, type Subject } from '../../ideas/subject.js';
import { idOrNobody, type Person } from '../../people/person.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { AttachmentIds } from '../../uploads/upload.dto.js';
import { HoneypotForm } from '../api/honeypot.js';
import type { PortalState } from '../core/portal-state.service.js';
import { pathOf } from '../core/visible-subject.js';
import { BLANKABLE, CLIENT_ID } from '../feedback/public-feedback.dto.js';
import { PublicUploadDto, toPublishedUploadDtos } from '../uploads/public-upload.dto.js';
import { PublicVotesDto } from '../votes/vote.dto.js';
export class ProposeIdeaDto extends HoneypotForm {
  @Input.text({ max: IDEA_LIMITS.titleCharacters, example: 'Add a dark theme' }) title!: string;
  @Input.text({ ...BLANKABLE, max: IDEA_LIMITS.descriptionCharacters, description: 'Plain text.' })
  description?: string | null;
  @AttachmentIds() attachment_ids?: string[];
  @Input.text(CLIENT_ID) client_message_id?: string | null;
}

@IgnoresUnknownFields()
export class EditIdeaDto extends PartialType(PickType(ProposeIdeaDto, ['title', 'description']), {
  skipNullProperties: false,
}) {}

@IgnoresUnknownFields()
export class PublicIdeasQuery extends IdeaListQuery {
  @Input.oneOf(PUBLIC_IDEA_STATUSES, { query: 'list' }) status?: Array<(typeof PUBLIC_IDEA_STATUSES)[number]>;
}

@IgnoresUnknownFields()
export class SimilarQuery {
  @Input.text({
    min: 0,
    max: IDEA_LIMITS.titleCharacters,
    query: 'one',
    description: 'The title that is being typed.',
  })
  q: string = '';
}

export class PublicIdeaDto extends PublicVotesDto {
  @Output.id() id!: string;
  @Output.text() title!: string;
  @Output.text({ description: 'Plain text.' }) description!: string;
  @Output.oneOf(IDEA_STATUSES, { description: 'Only its author sees an idea that is `pending`.' })
  status!: IdeaStatus;
  @Output.text({ isArray: true }) tags!: string[];
  @Output.text({ nullable: true }) author_name!: string | null;
  @Output.boolean({ description: 'Whether this visitor has proposed it.' }) is_own!: boolean;
  @Output.integer() comment_count!: number;
  @Output.list(PublicUploadDto) attachments!: PublicUploadDto[];
  @Output.text({ description: 'Its public page.' }) url!: string;
  @Output.instant() created_at!: Date;
}

export const toPublicIdeaDto = (
  portal: PortalState,
  person: Person | null,
  idea: IdeaRow,
): PublicIdeaDto => ({
  id: idea.id,
  title: idea.title,
  description: idea.description,
  status: idea.status,
  tags: idea.tags,
  author_name: idea.author?.name ?? null,
  is_own: idea.author?.id === idOrNobody(person),
  vote_count: idea.score,
  user_vote: idea.ownVote,
  comment_count: portal.comments === 'off' ? 0 : idea.commentCount,
  attachments: toPublishedUploadDtos(portal, idea.attachments, idea.author?.id === idOrNobody(person)),
  url: portal.url + pathOf(ideaSubject(idea.id)),
  created_at: idea.createdAt,
});

export class SimilarDto {
  @Output.oneOf(['idea', 'item']) type!: Subject['kind'];
  @Output.id() id!: string;
  @Output.text() title!: string;
  @Output.text() status!: string;
  @Output.text() url!: string;
}
