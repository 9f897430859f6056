import { Body, Param, Query } from '@nestjs/common';
import { isEmailAddress } from '../../format/values/email.js';
import { Input } from '../../platform/http/input.js';
import { Problem } from '../../platform/http/problem.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import type { CachedResponse } from '../core/cached-response.js';
import { CurrentVisit, isKnown, type Visit } from '../core/visit.js';
import {
  CloseThreadDto,
  EditOwnMessageDto,
  PostMessageDto,
  SubmitFeedbackDto,
} from '../feedback/public-feedback.dto.js';
import { PublicFeedbackService } from '../feedback/public-feedback.service.js';
import { offersSignIn } from './layout/layout.js';
import { PageRenderer } from './layout/page-renderer.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { FeedbackContent, ThreadContent } from './views/feedback.js';

const threadPath = ({ portal }: Visit, id: string) => `${portal.path}/feedback/${id}`;

@IgnoresUnknownFields()
class ThreadQuery {
  /** The visitor has just been sent a mail that confirms their address. */
  @Input.boolean({ query: 'one' }) confirm: boolean = false;
}

@PagesController()
export class FeedbackPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly feedback: PublicFeedbackService,
  ) {}

  @Page('/feedback')
  form(@CurrentVisit() visit: Visit): Promise<CachedResponse> {
    return this.pages.show(visit, ['feedback'], async () => ({
      section: 'feedback',
      content: <FeedbackContent threads={visit.person ? await this.feedback.list(visit) : []} />,
    }));
  }

  @Form('/feedback', 'feedback')
  async submit(@CurrentVisit() visit: Visit, @Body() input: SubmitFeedbackDto): Promise<string> {
    const notify = visit.portal.emailSignIn && !visit.isSignedIn && isEmailAddress(input.email);
    const { id } = await this.feedback.submit(visit, { ...input, notify });
    return threadPath(visit, id) + (notify ? '?confirm' : '');
  }

  @Page('/feedback/:id')
  thread(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Query() { confirm }: ThreadQuery,
  ): Promise<CachedResponse> {
    // A link in a mail is often opened in another browser than the one that has signed in.
    if (!visit.person && offersSignIn(visit.portal))
      throw new Problem(
        404,
        'sign_in_required',
        'Feedback can be read only in the browser that sent it, or after you sign in.',
      );
    if (!isKnown(visit))
      throw new Problem(
        404,
        'not_found',
        'Feedback can be read only in the browser that sent it, with cookies on.',
      );
    return this.pages.show(visit, ['thread', id], async () => {
      const thread = await this.feedback.thread(visit, id);
      const content = <ThreadContent thread={thread} awaitsConfirmation={confirm && !visit.isSignedIn} />;
      return { section: 'feedback', title: thread.title, content };
    });
  }

  @Form('/feedback/:id/messages', 'feedback')
  async post(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() input: PostMessageDto,
  ): Promise<string> {
    return `${threadPath(visit, (await this.feedback.post(visit, id, input)).feedback_id)}#reply`;
  }

  @Form('/feedback/:id/messages/:messageId/edit')
  async edit(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Param('messageId') messageId: string,
    @Body() input: EditOwnMessageDto,
  ): Promise<string> {
    return threadPath(visit, (await this.feedback.editMessage(visit, id, messageId, input)).feedback_id);
  }

  @Form('/feedback/:id/messages/:messageId/delete')
  async delete(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Param('messageId') messageId: string,
  ): Promise<string> {
    await this.feedback.deleteMessage(visit, id, messageId);
    return threadPath(visit, id);
  }

  @Form('/feedback/:id/close')
  async close(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() input: CloseThreadDto,
  ): Promise<string> {
    return threadPath(visit, (await this.feedback.close(visit, id, input)).id);
  }
}
