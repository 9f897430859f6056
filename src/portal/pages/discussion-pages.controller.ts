import { Body, Param } from '@nestjs/common';
import type { Subject } from '../../ideas/subject.js';
import { VOTE_TYPES, type VoteType } from '../../ideas/votes/votes.store.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { toQueryString } from '../core/query-string.js';
import { pathOf } from '../core/visible-subject.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { DiscussionService } from '../ideas/discussion.service.js';
import { EditCommentDto, PostCommentDto } from '../ideas/public-comment.dto.js';
import { SubjectParam } from '../ideas/subject-param.js';
import { CastVoteDto } from '../votes/vote.dto.js';
import { VotesService } from '../votes/votes.service.js';
import { COMMENTS_PER_PAGE } from './discussion-renderer.js';
import { linkIn } from './layout/page-context.js';
import { FormPage } from './layout/page-request.js';
import { Form, PagesController } from './layout/page-routes.js';

@IgnoresUnknownFields()
class FollowForm {
  @Input.oneOf(['follow', 'stop']) action!: 'follow' | 'stop';
}

class VoteForm extends CastVoteDto {
  /** The vote that the page showed. A press does what it promised there, so that a second one cannot undo it. */
  @Input.oneOf(VOTE_TYPES, OPTIONAL) shown?: VoteType;
}

const belowSubjects = (path: string) => [`/ideas/:id${path}`, `/items/:id${path}`];

/** The forms that an idea's page and an item's have in common. */
@PagesController()
export class DiscussionPagesController {
  constructor(
    private readonly discussion: DiscussionService,
    private readonly votes: VotesService,
  ) {}

  @Form(belowSubjects('/vote'))
  async vote(
    @CurrentVisit() visit: Visit,
    @SubjectParam() subject: Subject,
    @Body() { vote_type, shown }: VoteForm,
    @FormPage() page: string,
  ): Promise<string> {
    await this.votes.cast(visit, subject, () => (shown === vote_type ? null : vote_type));
    return `${page}#${subject.id}`;
  }

  @Form(belowSubjects('/follow'))
  async follow(
    @CurrentVisit() visit: Visit,
    @SubjectParam() subject: Subject,
    @Body() { action }: FollowForm,
  ): Promise<string> {
    await this.discussion.follow(visit, subject, action === 'follow');
    return linkIn(visit.portal, `${pathOf(subject)}#follow`);
  }

  @Form(belowSubjects('/comments'), 'feedback')
  async comment(
    @CurrentVisit() visit: Visit,
    @SubjectParam() subject: Subject,
    @Body() input: PostCommentDto,
  ): Promise<string> {
    const { id } = await this.discussion.comment(visit, subject, input);
    const cursor = await this.discussion.cursorOfEnd(visit, subject, COMMENTS_PER_PAGE);
    return linkIn(visit.portal, `${pathOf(subject)}${toQueryString({ cursor })}#${id}`);
  }

  @Form('/comments/:id/edit', 'feedback')
  async edit(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() input: EditCommentDto,
    @FormPage() page: string,
  ): Promise<string> {
    return `${page}#${(await this.discussion.editComment(visit, id, input)).id}`;
  }

  @Form('/comments/:id/delete')
  async delete(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @FormPage() page: string,
  ): Promise<string> {
    await this.discussion.deleteComment(visit, id);
    return `${page}#comments`;
  }
}
