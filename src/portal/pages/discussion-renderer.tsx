import { Injectable } from '@nestjs/common';
import type { ComponentChildren } from 'preact';
import type { Subject } from '../../ideas/subject.js';
import type { PublicPageQuery } from '../api/envelope.js';
import { pathOf } from '../core/visible-subject.js';
import type { Visit } from '../core/visit.js';
import { DiscussionService } from '../ideas/discussion.service.js';
import { Discussion } from './views/discussion.js';

export const COMMENTS_PER_PAGE = 50;

/** The part of an idea's or an item's page with its comments, and the button that follows it. */
@Injectable()
export class DiscussionRenderer {
  constructor(private readonly discussion: DiscussionService) {}

  async render(visit: Visit, subject: Subject, { cursor }: PublicPageQuery): Promise<ComponentChildren> {
    const { following } = await this.discussion.isFollowing(visit, subject);
    const comments =
      visit.portal.comments === 'off'
        ? null
        : await this.discussion.listComments(visit, subject, { cursor, limit: COMMENTS_PER_PAGE });
    return (
      <Discussion path={pathOf(subject)} following={following} comments={comments} isFirstPage={!cursor} />
    );
  }
}
