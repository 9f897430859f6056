import { Body, Get, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { MessageLink } from '../../messaging/deliveries/message-links.js';
import { ReceiptsService } from '../../messaging/deliveries/receipts.service.js';
import { DeviceLinksService } from '../../messaging/devices/device-links.service.js';
import { clickPath, confirmPath, preferencesPath, shortId, stopPath } from '../../messaging/links.js';
import { Access } from '../../platform/access/access.js';
import { Settings } from '../../platform/config/settings.js';
import { buttonPage, messagePage } from '../../platform/html/message-page.js';
import { CurrentTranslator } from '../../platform/html/request-language.js';
import { Problem } from '../../platform/http/problem.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';
import type { Translator } from '../../platform/i18n/translator.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { DevicePreferencesService } from '../messaging/device-preferences.service.js';
import { isRobot } from '../messaging/user-agent.js';
import { PagesController } from './layout/page-routes.js';
import { TopicsFormDto } from './subscribe-pages.controller.js';
import { TopicsForm } from './views/messages.js';

/** The pages that the links in a message lead to. They work without a portal and without signing in. */
@PagesController()
@RateLimit('receiptsByIp')
export class MessageLinkPagesController {
  constructor(
    private readonly settings: Settings,
    private readonly receipts: ReceiptsService,
    private readonly links: DeviceLinksService,
    private readonly preferences: DevicePreferencesService,
  ) {}

  @Get(clickPath(':token', ':number'))
  @Access('public')
  async open(
    @CurrentTranslator() t: Translator,
    @Param('token') token: string,
    @Param('number') number: string,
    @Req() request: FastifyRequest,
  ): Promise<RenderedBody | string> {
    const { url, text = '' } = await this.findLink(token, number);
    if (!url) return buttonPage(t, text, text);
    // The reader must get to the page even if their click cannot be counted.
    if (request.method === 'GET' && !isRobot(request.headers['user-agent']))
      await this.receipts.record({ token, event: 'clicked' }).catch(() => undefined);
    return new URL(url).href;
  }

  @Post(clickPath(':token', ':number'))
  @Access('public')
  async press(
    @CurrentTranslator() t: Translator,
    @Param('token') token: string,
    @Param('number') number: string,
  ): Promise<RenderedBody> {
    await this.findLink(token, number);
    await this.receipts.record({ token, event: 'clicked', button: Number(number) });
    return messagePage(t, t('common.done'), <p>{t('messages.answered')}</p>);
  }

  @Get(confirmPath(':token'))
  @Access('public')
  askToConfirm(@CurrentTranslator() t: Translator): RenderedBody {
    return buttonPage(t, t('messages.confirmQuestion'), t('subscribe.confirm'));
  }

  @Post(confirmPath(':token'))
  @Access('public')
  async confirm(@Param('token') token: string): Promise<string> {
    return (
      this.settings.basePath + preferencesPath(shortId((await this.links.confirm(token)).preferencesToken))
    );
  }

  @Get(preferencesPath(':token'))
  @Access('public')
  show(@CurrentTranslator() t: Translator, @Param('token') token: string): Promise<RenderedBody> {
    return this.preferencesPage(t, token, false);
  }

  @Post(preferencesPath(':token'))
  @Access('public')
  async choose(
    @CurrentTranslator() t: Translator,
    @Param('token') token: string,
    @Body() { topic = [] }: TopicsFormDto,
  ): Promise<RenderedBody> {
    await this.preferences.choose(token, topic);
    return this.preferencesPage(t, token, true);
  }

  @Get(stopPath(':token'))
  @Access('public')
  askToStop(@CurrentTranslator() t: Translator): RenderedBody {
    return buttonPage(t, t('messages.stopQuestion'), t('unsubscribe.button'));
  }

  /** Also what a mail program's own button posts to (RFC 8058). */
  @Post(stopPath(':token'))
  @Access('public')
  async stop(@CurrentTranslator() t: Translator, @Param('token') token: string): Promise<RenderedBody> {
    await this.preferences.stop(token);
    return stoppedPage(t);
  }

  private async findLink(token: string, number: string): Promise<MessageLink> {
    const link = await this.receipts.findLink(token, /^\d{1,2}$/.test(number) ? Number(number) : -1);
    if (!link?.url && !link?.data) throw new Problem(404, 'not_found', 'This link has expired.');
    return link;
  }

  private async preferencesPage(t: Translator, token: string, isSaved: boolean): Promise<RenderedBody> {
    const found = await this.preferences.get(token);
    if (!found) return stoppedPage(t);
    return messagePage(
      t,
      t('subscribe.doneTitle'),
      <>
        <p>{t('messages.subscribedTo', { name: found.brand.name })}</p>
        {found.topics.length > 0 && <TopicsForm topics={found.topics} isSaved={isSaved} />}
        <form method="post" action={this.settings.basePath + stopPath(token)}>
          <button>{t('unsubscribe.button')}</button>
        </form>
      </>,
    );
  }
}

const stoppedPage = (t: Translator) =>
  messagePage(t, t('unsubscribe.doneTitle'), <p>{t('messages.stopped')}</p>);
