import { Injectable } from '@nestjs/common';
import type { ChannelKind } from '../../messaging/channels/channel-kinds.js';
import { DEFAULT_SEND_OPTIONS } from '../../messaging/channels/outgoing-message.js';
import { MessageOutbox } from '../../messaging/deliveries/message-outbox.js';
import type { TargetDevice } from '../../messaging/messages/audience.store.js';
import { findNextDevice } from '../../messaging/messages/routing.js';
import { loadMessagingSettings } from '../../messaging/settings/messaging-settings.dto.js';
import type { Person } from '../../people/person.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import type { PortalState } from '../core/portal-state.service.js';
import { quotedTextOf } from './notification-news.js';
import { describeNotification, type ShownNotification } from './shown-notification.js';

const MAX_LISTED = 10;

export interface DeviceRoute {
  device: TargetDevice;
  channels: ChannelKind[];
}

/** Sends notifications to one of a person's devices in place of a mail. */
@Injectable()
export class NotificationMessenger {
  constructor(
    private readonly db: Database,
    private readonly outbox: MessageOutbox,
  ) {}

  /** `null` if they have no device, or if they can be mailed and the site puts mail before their devices. */
  async routeFor(person: Person, canBeMailed: boolean): Promise<DeviceRoute | null> {
    if ((await this.db.device.count({ where: { personId: person.id, endedAt: null } })) === 0) return null;
    const { channelOrder } = await loadMessagingSettings(this.db, person);
    const channels = channelOrder.filter((kind) => kind !== 'mail');
    const device = await findNextDevice(this.db, person, person.id, channels);
    const prefersMail =
      canBeMailed && channelOrder.indexOf('mail') < channelOrder.indexOf(device?.channel as ChannelKind);
    return device && !prefersMail ? { device, channels } : null;
  }

  /**
   * Gives the delivery's id. A changelog entry gets a message of its own, whose figures say who was told. The caller holds
   * the messaging lock.
   */
  async send(
    tx: Tx,
    portal: PortalState,
    person: Person,
    { device, channels }: DeviceRoute,
    all: ShownNotification[],
  ): Promise<string | undefined> {
    const t = translatorFor(person.language);
    const entry = all.find(({ entryId }) => entryId);
    const first = entry ?? all[0];
    if (!first) return undefined;
    const url = portal.url + first.path;
    const lines = all
      .slice(0, MAX_LISTED)
      .map((shown) => `${toSingleLine(shown.title)}: ${describeNotification(t, portal, shown)}`);
    if (all.length > MAX_LISTED) lines.push(t('mail.more', { count: all.length - MAX_LISTED }));
    const content =
      all.length === 1
        ? {
            title: first.title,
            text: [describeNotification(t, portal, first), await quotedTextOf(tx, portal, first)]
              .join('\n')
              .trim(),
            url,
          }
        : {
            title: t('notificationMail.subject', { name: portal.name, count: all.length }),
            text: lines.join('\n'),
            url,
          };
    const message = entry
      ? {
          source: 'changelog' as const,
          key: `changelog:${entry.entryId}`,
          name: `Shipped: ${entry.title}`,
          content: { title: entry.title, url },
        }
      : { source: 'follow' as const, key: 'follow', name: 'Replies and changes of status', content: {} };

    return this.outbox.addToOngoing(
      tx,
      portal,
      { ...message, options: { ...DEFAULT_SEND_OPTIONS, channels, strategy: 'first' } },
      device,
      content,
    );
  }
}
