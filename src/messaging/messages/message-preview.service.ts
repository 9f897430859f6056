import { Injectable } from '@nestjs/common';
import { getPerson } from '../../people/person.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { mapInSlices } from '../../platform/concurrency/time-slices.js';
import { Database } from '../../platform/database/database.js';
import { invalidField } from '../../platform/http/problem.js';
import { CHANNEL_KINDS } from '../channels/channel-kinds.js';
import { ChannelRegistry } from '../channels/channel-registry.js';
import { DEFAULT_SEND_OPTIONS, OutgoingMessageFactory, UNRECORDED } from '../channels/outgoing-message.js';
import { countSmsSegments } from '../channels/sms/segments.js';
import { NOBODY } from '../content/content.js';
import { ContentService } from '../content/content.service.js';
import { htmlOfSpans } from '../content/markup.js';
import { MessagingSettingsService } from '../settings/messaging-settings.service.js';
import type { MessagePreviewDto, PreviewMessageDto } from './message.dto.js';
import { checkPermission } from '../../platform/access/check-permission.js';

@Injectable()
export class MessagePreviewService {
  constructor(
    private readonly db: Database,
    private readonly content: ContentService,
    private readonly settings: MessagingSettingsService,
    private readonly factory: OutgoingMessageFactory,
    private readonly registry: ChannelRegistry,
  ) {}

  /** For every kind of channel, whether or not it is on. */
  async preview(scope: SiteScope, input: PreviewMessageDto): Promise<MessagePreviewDto> {
    if (input.personId) checkPermission(scope, 'people:read', 'personId');
    const person = input.personId ? await getPerson(this.db, scope, input.personId) : NOBODY;
    const language = input.language ?? person.language;
    const brand = await this.settings.brandOf(scope);
    const content = await this.content.accept(this.db, scope, input);
    const [rendered = { error: '' }] = await this.content.render(scope, brand, content, [
      { ...person, language },
    ]);
    if ('error' in rendered)
      throw invalidField('text', `The message cannot be shown for this reader: ${rendered.error}`);
    const message = this.factory.create(rendered, brand, DEFAULT_SEND_OPTIONS, { ...UNRECORDED, language });
    const channels = await mapInSlices(CHANNEL_KINDS, (channel) => {
      const text = this.registry.drivers[channel].preview(message);
      return { channel, text, segments: channel === 'sms' ? countSmsSegments(text) : null };
    });
    return { title: rendered.title, html: htmlOfSpans(rendered.spans), channels };
  }
}
