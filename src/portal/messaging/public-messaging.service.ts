import { Injectable } from '@nestjs/common';
import type { PushKeys } from '../../messaging/channels/channel-driver.js';
import { CHANNEL_KINDS, type ChannelKind } from '../../messaging/channels/channel-kinds.js';
import { ChannelRegistry } from '../../messaging/channels/channel-registry.js';
import type { ChannelDetails } from '../../messaging/channels/channel.dto.js';
import { pushAddressOf, readAddress, readPushSubscription } from '../../messaging/devices/addresses.js';
import { DeviceLinksService } from '../../messaging/devices/device-links.service.js';
import {
  DeviceWriter,
  findDevice,
  getOpenChannel,
  type NewDevice,
} from '../../messaging/devices/device-writer.js';
import { lockMessaging, MessagingTransaction } from '../../messaging/messaging-transaction.js';
import { TopicChoicesService } from '../../messaging/topics/topic-choices.service.js';
import type { TopicChoicesDto } from '../../messaging/topics/topic.dto.js';
import { idOrNobody } from '../../people/person.js';
import { isUuid } from '../../platform/access/reference.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { isSameSecret } from '../../platform/hash.js';
import { isTimeZone } from '../../platform/http/input.js';
import { forbidden, invalidField, notFound, orNotFound } from '../../platform/http/problem.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { checkNotBlocked } from '../core/admission.js';
import { PublicTransaction } from '../core/public-transaction.js';
import { browserOf, type Visit } from '../core/visit.js';
import {
  type AskForLinkDto,
  type DeviceFields,
  type PreferencesDto,
  type PublicDeviceDto,
  type PublicLinkDto,
  type PushKeyDto,
  type RegisterAppDto,
  type RenewedSubscriptionDto,
  type SubscribeToPushDto,
  toPublicDeviceDto,
} from './public-messaging.dto.js';
import { qrCodeUrl } from '../../platform/html/qr-code.js';
import { describeUserAgent } from './user-agent.js';

/** Lets people choose where they get messages, and which. */
@Injectable()
export class PublicMessagingService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly limits: RateLimitService,
    private readonly asVisitor: PublicTransaction,
    private readonly transaction: MessagingTransaction,
    private readonly registry: ChannelRegistry,
    private readonly devices: DeviceWriter,
    private readonly links: DeviceLinksService,
    private readonly choices: TopicChoicesService,
  ) {}

  async preferences({ portal, person }: Visit): Promise<PreferencesDto> {
    const rows = await this.db.channel.findMany({
      where: { ...siteKey(portal), enabled: true },
      select: { kind: true, details: true },
    });
    const offered = rows.filter(
      (row) =>
        !this.registry.drivers[row.kind as ChannelKind].subscribeLink || this.registry.subscribeLink(row),
    );
    const devices = person
      ? await this.db.device.findMany({
          where: { personId: person.id, endedAt: null },
          orderBy: { id: 'asc' },
        })
      : [];
    return {
      channels: CHANNEL_KINDS.filter((kind) => offered.some((row) => row.kind === kind)),
      public_key:
        (rows.find(({ kind }) => kind === 'web-push')?.details as ChannelDetails | undefined)?.publicKey ??
        null,
      devices: devices.map(toPublicDeviceDto),
      topics: rows.length > 0 ? await this.choices.list(portal, idOrNobody(person)) : [],
    };
  }

  async pushKey({ portal }: Visit): Promise<PushKeyDto> {
    const { details } = await getOpenChannel(this.db, portal, 'web-push');
    return { public_key: (details as ChannelDetails).publicKey ?? '' };
  }

  async subscribeToPush(
    visit: Visit,
    input: SubscribeToPushDto,
    userAgent?: string,
  ): Promise<PublicDeviceDto> {
    const recipient = readPushSubscription(input.subscription, this.settings.env.COPPER_ALLOWED_NETWORKS);
    const device = {
      channel: 'web-push' as const,
      ...recipient,
      ...fieldsOf(input, userAgent),
      ...browserOf(visit),
    };
    return input.renews ? this.renew(visit, device, input.renews) : this.subscribe(visit, device);
  }

  registerApp(visit: Visit, input: RegisterAppDto): Promise<PublicDeviceDto> {
    const { channel } = input;
    return this.subscribe(visit, {
      channel,
      address: readAddress(channel, input.token, 'token'),
      ...fieldsOf(input),
      ...browserOf(visit),
    });
  }

  async link(visit: Visit, { channel, email, website }: AskForLinkDto): Promise<PublicLinkDto> {
    const { portal, person, language } = visit;
    await this.admit(visit);
    if (channel !== 'mail') {
      const { url } = await this.asVisitor.run(visit, ({ tx, person }) =>
        this.links.create(tx, portal, person.id, channel),
      );
      return { url, qr_code: await qrCodeUrl(url) };
    }
    if (!email) throw invalidField('email', 'email is required');
    if (portal.access === 'identified' && email !== person?.email)
      throw forbidden('This portal is private, so you can subscribe only with your own address.');
    if (!website)
      await this.links.askByMail(portal, email, language, email === person?.email ? person.id : undefined);
    return { url: null, qr_code: null };
  }

  async unsubscribe({ portal, person }: Visit, id: string): Promise<void> {
    await this.transaction.run(portal, async (tx) => {
      const device = isUuid(id)
        ? await tx.device.findFirst({ where: { id, personId: idOrNobody(person) } })
        : null;
      await this.devices.unsubscribe(tx, orNotFound(device, 'device'));
    });
  }

  choose(visit: Visit, topics: Record<string, boolean>): Promise<TopicChoicesDto> {
    return this.asVisitor.run(visit, async ({ tx, person }) => {
      await lockMessaging(tx, person);
      await this.choices.choose(tx, person, person.id, topics);
      return { topics: await this.choices.list(person, person.id, tx) };
    });
  }

  private async subscribe(visit: Visit, device: NewDevice): Promise<PublicDeviceDto> {
    await this.admit(visit);
    return this.asVisitor.run(visit, async ({ tx, person }) => {
      await lockMessaging(tx, person);
      await getOpenChannel(tx, person, device.channel);
      return toPublicDeviceDto(await this.devices.subscribe(tx, person, person.id, device));
    });
  }

  /** A site may show the widget without its user's token on some pages, so only someone who has signed in takes the device over. */
  private renew(
    { portal, person, isSignedIn }: Visit,
    device: NewDevice,
    earlier: RenewedSubscriptionDto,
  ): Promise<PublicDeviceDto> {
    return this.transaction.run(portal, async (tx) => {
      const stored = await findDevice(tx, portal, 'web-push', pushAddressOf(new URL(earlier.endpoint)));
      const isTheirs = isSameSecret(
        Buffer.from(earlier.auth, 'base64').toString('base64url'),
        (stored?.keys as PushKeys | null)?.auth ?? '',
      );
      const owner = isSignedIn && person ? person.id : stored?.personId;
      const isOver =
        stored?.endReason === 'signed_out'
          ? !isSignedIn || owner !== stored.personId
          : stored?.endReason === 'unsubscribed' || (stored?.endedAt && stored.address === device.address);
      if (!stored || !owner || !isTheirs || isOver) throw notFound('subscription');
      // Without a token, the browser is still the one in which its person has signed in.
      const browser = {
        visitorKey: device.visitorKey ?? stored.visitorKey,
        tokenHash: isSignedIn ? device.tokenHash : stored.tokenHash,
      };
      return toPublicDeviceDto(
        await this.devices.subscribe(tx, portal, owner, { ...device, ...browser }, stored),
      );
    });
  }

  private async admit(visit: Visit): Promise<void> {
    checkNotBlocked(visit);
    await this.limits.consume('devicesByIp', `${visit.portal.siteId}:${visit.network}`);
  }
}

function fieldsOf({ time_zone, browser, os, device_type }: DeviceFields, userAgent?: string) {
  const guessed = describeUserAgent(userAgent);
  return {
    browser: browser ?? guessed.browser,
    os: os ?? guessed.os,
    deviceType: device_type ?? guessed.deviceType,
    timeZone: isTimeZone(time_zone) ? time_zone : undefined,
  };
}
