import { Body, Param } from '@nestjs/common';
import { MINUTE } from '../../platform/clock.js';
import { sha256 } from '../../platform/hash.js';
import { Problem } from '../../platform/http/problem.js';
import type { CachedResponse } from '../core/cached-response.js';
import { CurrentVisit, isKnown, type KnownVisit, type Visit } from '../core/visit.js';
import {
  CloseThreadDto,
  PostMessageDto,
  SubmitFeedbackDto,
} from '../feedback/visitor/public-feedback.dto.js';
import { PublicFeedbackService } from '../feedback/visitor/public-feedback.service.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { PageRenderer } from './layout/page-renderer.js';
import { FeedbackContent, ThreadContent } from './views/feedback.js';

const threadPath = ({ portal }: Visit, id: string) => `${portal.path}/feedback/${id}`;

/**
 * Derives a message id from the content and the minute, so that a double click stores one message. A hidden id in the
 * form would not work, because the Back button would restore it for a different text.
 */
const once = <Input extends object>(input: Input) => ({
  ...input,
  client_message_id: sha256(JSON.stringify([Math.floor(Date.now() / MINUTE), input])),
});

@PagesController()
export class FeedbackPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly feedback: PublicFeedbackService,
  ) {}

  @Page('/feedback')
  form(@CurrentVisit() visit: Visit): Promise<CachedResponse> {
    return this.pages.show(visit, ['feedback'], async (home) => ({
      section: 'feedback',
      content: (
        <FeedbackContent home={home} threads={isKnown(visit) ? await this.feedback.list(visit) : []} />
      ),
    }));
  }

  @Form('/feedback', 'feedback')
  async submit(@CurrentVisit() visit: KnownVisit, @Body() input: SubmitFeedbackDto): Promise<string> {
    return threadPath(visit, (await this.feedback.submit(visit, once(input))).id);
  }

  @Page('/feedback/:id')
  thread(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<CachedResponse> {
    if (!isKnown(visit))
      throw new Problem(
        404,
        'not_found',
        'Feedback can be read only in the browser that sent it, with cookies on.',
      );
    return this.pages.show(visit, ['thread', id], async (home) => {
      const thread = await this.feedback.thread(visit, id);
      const content = <ThreadContent home={home} team={visit.portal.name} thread={thread} />;
      return { section: 'feedback', title: thread.title, content };
    });
  }

  @Form('/feedback/:id/messages', 'feedback')
  async post(
    @CurrentVisit() visit: KnownVisit,
    @Param('id') id: string,
    @Body() input: PostMessageDto,
  ): Promise<string> {
    return `${threadPath(visit, (await this.feedback.post(visit, id, once(input))).feedback_id)}#reply`;
  }

  @Form('/feedback/:id/close')
  async close(
    @CurrentVisit() visit: KnownVisit,
    @Param('id') id: string,
    @Body() input: CloseThreadDto,
  ): Promise<string> {
    return threadPath(visit, (await this.feedback.close(visit, id, input)).id);
  }
}
