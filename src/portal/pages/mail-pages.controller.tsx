import { Body, Get, Post, Query } from '@nestjs/common';
import { Access } from '../../platform/access/access.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import type { RenderedBody, CachedResponse } from '../core/cached-response.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { PublicFilters } from '../roadmap/public-filters.js';
import { PublicItemsService } from '../roadmap/public-items.service.js';
import { OptInService } from '../subscriptions/opt-in.service.js';
import { type NoticeDto, TokenDto } from '../subscriptions/subscription.dto.js';
import { messagePage } from './layout/message-page.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { PageRenderer } from './layout/page-renderer.js';
import { SubscribeContent } from './views/subscribe.js';

class SubscribeForm extends PublicFilters {
  @Input.email() email!: string;
  @Input.text({ ...OPTIONAL, min: 0, max: 8_000 }) website?: string;
}

/** Mail scanners open every link, so a link only shows a button, which posts to the same URL. */
const askTo = (title: string, button: string) =>
  messagePage(
    title,
    <form method="post">
      <button class="primary">{button}</button>
    </form>,
  );

const noticePage = (title: string, { message }: NoticeDto) => messagePage(title, <p>{message}</p>);

@PagesController()
export class MailPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly items: PublicItemsService,
    private readonly optIn: OptInService,
  ) {}

  @Page('/subscribe')
  form(@CurrentVisit() visit: Visit): Promise<CachedResponse> {
    return this.pages.show(visit, ['subscribe'], async (home) => ({
      section: 'subscribe',
      content: <SubscribeContent home={home} options={await this.items.filterOptions(visit.portal)} />,
    }));
  }

  @Form('/subscribe')
  async subscribe(@CurrentVisit() visit: Visit, @Body() form: SubscribeForm): Promise<CachedResponse> {
    const { status: statuses, tag: tags, milestone: milestones, priority: priorities } = form;
    const { message } = await this.optIn.ask(visit, { ...form, statuses, tags, milestones, priorities });
    const content = <p class="sheet">{message}</p>;
    return this.pages.show(visit, ['asked'], () =>
      Promise.resolve({ section: 'subscribe', title: 'One more step', content }),
    );
  }

  @Get('verify-email')
  @Access('public')
  askToConfirm(): RenderedBody {
    return askTo('Get the weekly mail?', 'Confirm my subscription');
  }

  @Post('verify-email')
  @Access('public')
  async confirm(@Query() { token }: TokenDto): Promise<RenderedBody> {
    return noticePage('Subscribed', await this.optIn.confirm(token));
  }

  @Get('unsubscribe')
  @Access('public')
  askToUnsubscribe(): RenderedBody {
    return askTo('Stop the weekly mail?', 'Unsubscribe');
  }

  /** Also what a mail program's own button posts to (RFC 8058). */
  @Post('unsubscribe')
  @Access('public')
  async unsubscribe(@Query() { token }: TokenDto): Promise<RenderedBody> {
    return noticePage('Unsubscribed', await this.optIn.unsubscribe(token));
  }
}
