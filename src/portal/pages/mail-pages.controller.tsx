import { Body, Get, Post, Query } from '@nestjs/common';
import { Access } from '../../platform/access/access.js';
import { buttonPage, messagePage } from '../../platform/html/message-page.js';
import { CurrentTranslator } from '../../platform/html/request-language.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';
import type { Translator } from '../../platform/i18n/translator.js';
import type { CachedResponse } from '../core/cached-response.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { PublicFilters } from '../roadmap/public-filters.js';
import { OptInService } from '../subscriptions/opt-in.service.js';
import { TokenDto } from '../subscriptions/subscription.dto.js';
import { PageRenderer } from './layout/page-renderer.js';
import { Form, PagesController } from './layout/page-routes.js';

class SubscribeForm extends PublicFilters {
  @Input.email() email!: string;
  @Input.text({ ...OPTIONAL, min: 0, max: 8_000 }) website?: string;
}

@PagesController()
export class MailPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly optIn: OptInService,
  ) {}

  @Form('/subscribe')
  async subscribe(@CurrentVisit() visit: Visit, @Body() form: SubscribeForm): Promise<CachedResponse> {
    const { status: statuses, tag: tags, milestone: milestones, priority: priorities } = form;
    await this.optIn.ask(visit, { ...form, statuses, tags, milestones, priorities });
    return this.pages.show(visit, ['asked'], (t) => ({
      section: 'subscribe',
      title: t('subscribe.oneMoreStep'),
      content: <p class="sheet">{t('subscribe.checkMail')}</p>,
    }));
  }

  @Get('verify-email')
  @Access('public')
  askToConfirm(@CurrentTranslator() t: Translator): RenderedBody {
    return buttonPage(t, t('subscribe.question'), t('subscribe.confirm'));
  }

  @Post('verify-email')
  @Access('public')
  async confirm(@CurrentTranslator() t: Translator, @Query() { token }: TokenDto): Promise<RenderedBody> {
    await this.optIn.confirm(token);
    return messagePage(t, t('subscribe.doneTitle'), <p>{t('subscribe.done')}</p>);
  }

  @Get('unsubscribe')
  @Access('public')
  askToUnsubscribe(@CurrentTranslator() t: Translator): RenderedBody {
    return buttonPage(t, t('unsubscribe.question'), t('unsubscribe.button'));
  }

  /** Also what a mail program's own button posts to (RFC 8058). */
  @Post('unsubscribe')
  @Access('public')
  async unsubscribe(@CurrentTranslator() t: Translator, @Query() { token }: TokenDto): Promise<RenderedBody> {
    await this.optIn.unsubscribe(token);
    return messagePage(t, t('unsubscribe.doneTitle'), <p>{t('unsubscribe.done')}</p>);
  }
}
