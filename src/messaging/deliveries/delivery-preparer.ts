import assert from 'node:assert/strict';
import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { UploadsService } from '../../uploads/uploads.service.js';
import { endOfQuietHours } from '../campaigns/local-time.js';
import type { Recipient } from '../channels/channel-driver.js';
import {
  type Brand,
  type OutgoingFile,
  type OutgoingMessage,
  OutgoingMessageFactory,
  type SendOptions,
  sendOptionsOf,
} from '../channels/outgoing-message.js';
import { SendFailure } from '../channels/send-failure.js';
import type { Content } from '../content/content.js';
import { ContentService } from '../content/content.service.js';
import type { RenderResult } from '../content/content.tasks.js';
import type { MessagingSettingsDto } from '../settings/messaging-settings.dto.js';
import type { DueDelivery } from './deliveries.store.js';
import { hasOwnLinks, linksOf, type MessageLink } from './message-links.js';
import { Audience } from '../messages/audience.store.js';
/** What does not change during a channel's turn. */
export interface TurnContext {
  channel: Row.Channel;
  settings: MessagingSettingsDto;
  brand: Brand;
  messages: Map<string, Pick<Row.Message, 'source' | 'content' | 'options'> & { namesPeople: boolean }>;
}

export type AttemptResult =
  | { type: 'sent'; providerId?: string }
  | { type: 'postponed'; until: Date }
  | { type: 'unsubscribed' }
  | { type: 'failed' | 'channelRefused'; failure: SendFailure };

export interface Attempt {
  delivery: DueDelivery;
  options: SendOptions;
  result: AttemptResult;
  /** The links that it was rendered with, where they differ from reader to reader. */
  links?: MessageLink[];
}

export interface ReadyDelivery extends Omit<Attempt, 'result'> {
  to: Recipient;
  message: OutgoingMessage;
}

/** Decides, just before they are sent, which deliveries may go out, and renders those. */
@Injectable()
export class DeliveryPreparer {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly content: ContentService,
    private readonly factory: OutgoingMessageFactory,
    private readonly uploads: UploadsService,
  ) {}

  /** In the order given. One that is not to be sent comes with its result. */
  async prepare(context: TurnContext, deliveries: DueDelivery[]): Promise<Array<ReadyDelivery | Attempt>> {
    const { channel, settings, brand, messages } = context;
    await this.loadMessages(context, deliveries);
    const quietUntil = this.quietHoursOf(settings);
    const prepared = new Map<DueDelivery, ReadyDelivery | Attempt>();
    const byContent = new Map<string, { content: Content; options: SendOptions; group: DueDelivery[] }>();
    for (const delivery of deliveries) {
      const message = messages.get(delivery.messageId);
      if (!message) continue;
      const options = sendOptionsOf(message);
      const until = options.ignoreQuietHours ? null : quietUntil(delivery.device?.timeZone);
      if (!isWanted(delivery, channel.kind, message))
        prepared.set(delivery, { delivery, options, result: { type: 'unsubscribed' } });
      else if (until) prepared.set(delivery, { delivery, options, result: { type: 'postponed', until } });
      else {
        const key = delivery.messageId + JSON.stringify(delivery.content);
        const same = byContent.get(key) ?? {
          content: delivery.content ?? (message.content as Content),
          options,
          group: [],
        };
        byContent.set(key, same);
        same.group.push(delivery);
      }
    }
    for (const { content, options, group } of byContent.values()) {
      const results = await this.content.render(
        channel,
        brand,
        content,
        group.map(({ person }) => person),
      );
      for (const [index, delivery] of group.entries())
        prepared.set(
          delivery,
          this.address({ delivery, options }, results[index] as RenderResult, context, content),
        );
    }
    return deliveries.flatMap((delivery) => prepared.get(delivery) ?? []);
  }

  private address(
    base: Omit<Attempt, 'result'>,
    rendered: RenderResult,
    { brand, channel }: TurnContext,
    content: Content,
  ): ReadyDelivery | Attempt {
    const { messageId, receiptToken, device, person } = base.delivery;
    assert(device);
    if ('error' in rendered)
      return {
        ...base,
        result: {
          type: 'failed',
          failure: new SendFailure(
            'rejected',
            'template_error',
            `The message cannot be sent: ${rendered.error}`,
          ),
        },
      };
    const addressing = {
      messageId,
      receiptToken,
      preferencesToken: device.preferencesToken,
      language: person.language,
    };
    return {
      ...base,
      to: device,
      message: {
        ...this.factory.create(rendered, brand, base.options, addressing),
        file: this.fileOf(channel, content),
      },
      links: hasOwnLinks(content) ? linksOf(rendered) : undefined,
    };
  }

  private fileOf(site: SiteRef, { uploadId }: Content): OutgoingFile | undefined {
    if (!uploadId) return undefined;
    const read = () =>
      this.uploads.read(site, uploadId).catch((error: unknown) => {
        throw error instanceof Problem
          ? new SendFailure('rejected', 'rejected', 'The file has been deleted.')
          : error;
      });
    return { id: uploadId, read };
  }

  private async loadMessages({ channel, messages }: TurnContext, deliveries: DueDelivery[]): Promise<void> {
    const ids = [...new Set(deliveries.map(({ messageId }) => messageId))].filter((id) => !messages.has(id));
    if (ids.length === 0) return;
    const select = { id: true, source: true, content: true, options: true, audience: true };
    for (const { audience, ...row } of await this.db.message.findMany({
      where: { teamId: channel.teamId, id: { in: ids } },
      select,
    }))
      messages.set(row.id, { ...row, namesPeople: !!(audience as Audience | null)?.personIds });
  }

  /** Time zone arithmetic is slow, and most devices share a few zones. */
  private quietHoursOf({
    quietHours,
    timeZone,
  }: MessagingSettingsDto): (zone: string | null | undefined) => Date | null {
    const now = this.clock.now();
    const ends = new Map<string, Date | null>();
    return (own) => {
      const zone = own ?? timeZone;
      if (!ends.has(zone)) ends.set(zone, endOfQuietHours(now, zone, quietHours));
      return ends.get(zone) ?? null;
    };
  }
}

/** A browser may have passed to someone else since the delivery was added, and must not show them this person's message. */
function isWanted(
  { device, person, personId }: DueDelivery,
  kind: string,
  { source, namesPeople }: { source: Row.Message['source']; namesPeople: boolean },
): boolean {
  if (!device || device.personId !== personId || person.isBlocked) return false;
  // A private portal keeps its news from them, and not what the team has written to them in particular.
  if (!person.isAdmitted && !namesPeople && !['helpdesk', 'form', 'goodbye'].includes(source)) return false;
  // Someone who wants no news may still ask for help.
  if (device.hasEnded) return source === 'goodbye' || source === 'helpdesk';
  return kind !== 'mail' || (person.receivesMail && person.email === device.address);
}
