import { Body, Get, Param, Query } from '@nestjs/common';
import { PushKeysDto } from '../../messaging/devices/device.dto.js';
import { MessagingSettingsService } from '../../messaging/settings/messaging-settings.service.js';
import { Access } from '../../platform/access/access.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import type { CachedResponse } from '../core/cached-response.js';
import { pagePath } from '../core/portal-state.service.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { choicesFrom } from '../messaging/device-preferences.service.js';
import { AskForLinkDto } from '../messaging/public-messaging.dto.js';
import { PublicMessagingService } from '../messaging/public-messaging.service.js';
import { qrCodeUrl } from '../../platform/html/qr-code.js';
import { UserAgent } from '../messaging/user-agent.js';
import { PublicItemsService } from '../roadmap/public-items.service.js';
import { PUSH_WORKER } from '../widget/push-worker.js';
import { readAsset } from '../../platform/html/html.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';
import { linkIn } from './layout/page-context.js';
import { PageRenderer } from './layout/page-renderer.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { DeviceLink, MessageChoices, type MessageOffer } from './views/messages.js';
import { SubscribeContent } from './views/subscribe.js';

const PUSH_SCRIPT = readAsset('push-form.js');

@IgnoresUnknownFields()
class SubscribeQuery {
  @Input.boolean({ query: 'one' }) saved?: boolean;
}

@IgnoresUnknownFields()
export class TopicsFormDto {
  @Input.text({ max: 64, query: 'repeated' }) topic?: string[];
}

@IgnoresUnknownFields()
class PushFormDto extends PushKeysDto {
  @Input.link() endpoint!: string;
  @Input.link(OPTIONAL) renewsEndpoint?: string;
  @Input.text({ ...OPTIONAL, max: 100 }) renewsAuth?: string;
  @Input.text({ ...OPTIONAL, min: 0, max: 100 }) time_zone?: string;
}

@PagesController()
export class SubscribePagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly items: PublicItemsService,
    private readonly messaging: PublicMessagingService,
    private readonly settings: MessagingSettingsService,
  ) {}

  @Page('/subscribe')
  show(@CurrentVisit() visit: Visit, @Query() { saved = false }: SubscribeQuery): Promise<CachedResponse> {
    return this.pages.show(visit, ['subscribe', saved], async () => {
      const offer = await this.offerTo(visit, saved);
      const options = await this.items.filterOptions(visit.portal);
      return {
        section: 'subscribe',
        script: offer?.preferences.public_key ? PUSH_SCRIPT : undefined,
        content: (
          <>
            {offer && <MessageChoices {...offer} />}
            <SubscribeContent options={options} />
          </>
        ),
      };
    });
  }

  /** A browser checks for a new version of its worker whether or not anyone is signed in. */
  @Get(`${pagePath(':slug')}/push-worker.js`)
  @Access('public')
  worker(): Promise<CachedResponse> {
    return PUSH_WORKER;
  }

  /** The page's script posts here and not to the public API, because the visitor is known by a cookie. */
  @Form('/subscribe/push')
  async subscribeToPush(
    @CurrentVisit() visit: Visit,
    @Body() input: PushFormDto,
    @UserAgent() userAgent?: string,
  ): Promise<RenderedBody> {
    const { endpoint, p256dh, auth, renewsEndpoint, renewsAuth, time_zone } = input;
    const renews = renewsEndpoint && renewsAuth ? { endpoint: renewsEndpoint, auth: renewsAuth } : undefined;
    const { id } = await this.messaging.subscribeToPush(
      visit,
      { subscription: { endpoint, keys: { p256dh, auth } }, renews, time_zone },
      userAgent,
    );
    return { mediaType: 'text/plain', text: id };
  }

  @Form('/subscribe/link')
  async link(@CurrentVisit() visit: Visit, @Body() input: AskForLinkDto): Promise<CachedResponse> {
    const { url, qr_code } = await this.messaging.link(visit, input);
    return this.pages.show(visit, ['link', url], (t) => ({
      section: 'subscribe',
      title: t('subscribe.oneMoreStep'),
      content:
        url && qr_code ? (
          <DeviceLink channel={input.channel} url={url} qrCode={qr_code} />
        ) : (
          <p class="sheet">{t('subscribe.checkMail')}</p>
        ),
    }));
  }

  @Form('/subscribe/topics')
  async choose(@CurrentVisit() visit: Visit, @Body() { topic = [] }: TopicsFormDto): Promise<string> {
    await this.messaging.choose(visit, choicesFrom((await this.messaging.preferences(visit)).topics, topic));
    return linkIn(visit.portal, '/subscribe?saved#topics');
  }

  @Form('/subscribe/devices/:id/stop')
  async stop(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<string> {
    await this.messaging.unsubscribe(visit, id);
    return linkIn(visit.portal, '/subscribe');
  }

  private async offerTo(visit: Visit, isSaved: boolean): Promise<MessageOffer | null> {
    const preferences = await this.messaging.preferences(visit);
    if (preferences.channels.length === 0) return null;
    const { heroImageUrl } = await this.settings.get(visit.portal);
    return { preferences, heroImageUrl, isSaved, qrCode: await qrCodeUrl(`${visit.portal.url}/subscribe`) };
  }
}
