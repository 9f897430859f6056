import { AuthorDto } from '../../people/person.dto.js';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { CHANNEL_KINDS, type ChannelKind } from '../channels/channel-kinds.js';

export class PushKeysDto {
  @Input.text({ max: 200 }) p256dh!: string;
  @Input.text({ max: 100 }) auth!: string;
}

/** As `PushSubscription.toJSON()` gives it. */
export class PushSubscriptionDto {
  @Input.link() endpoint!: string;
  @Input.number({ ...CLEARABLE, description: 'Ignored.' }) expirationTime?: number | null;
  @Input.object(PushKeysDto) keys!: PushKeysDto;
}

export class CreateDeviceDto {
  @Input.oneOf(CHANNEL_KINDS.filter((kind) => kind !== 'mail'), {
    description: 'For mail, make a link that its owner confirms.',
  })
  channel!: ChannelKind;
  @Input.id({ ...OPTIONAL, description: 'Without one, a new device gets an anonymous person.' })
  personId?: string;
  @Input.text({
    ...OPTIONAL,
    max: 4_096,
    description: "A device token, a phone number, or a user's id in a chat app.",
  })
  address?: string;
  @Input.object(PushSubscriptionDto, { ...OPTIONAL, description: 'For web push.' })
  subscription?: PushSubscriptionDto;
  @Input.text({ ...OPTIONAL, max: 50 }) browser?: string;
  @Input.text({ ...OPTIONAL, max: 50 }) os?: string;
  @Input.text({ ...OPTIONAL, max: 50, example: 'mobile' }) deviceType?: string;
  @Input.timeZone(OPTIONAL) timeZone?: string;
}

export class DevicesQuery extends PageQuery {
  @Input.oneOf(CHANNEL_KINDS, { query: 'one' }) channel?: ChannelKind;
  @Input.id({ query: 'one' }) personId?: string;
  @Input.boolean({ query: 'one', description: 'Lists those that have ended instead.' })
  ended?: boolean;
}

export class DeviceDto {
  @Output.id() id!: string;
  @Output.id() personId!: string;
  @Output.object(AuthorDto) person!: AuthorDto;
  @Output.oneOf(CHANNEL_KINDS) channel!: ChannelKind;
  @Output.text({ description: "The address, the push service's host, or the end of the token." })
  label!: string;
  @Output.text({ nullable: true }) browser!: string | null;
  @Output.text({ nullable: true }) os!: string | null;
  @Output.text({ nullable: true }) deviceType!: string | null;
  @Output.text({ nullable: true }) timeZone!: string | null;
  @Output.oneOf(['active', 'unsubscribed', 'gone', 'signed_out']) status!: string;
  @Output.instant({ nullable: true }) endedAt!: Date | null;
  @Output.instant({ description: 'When it last subscribed or renewed.' }) seenAt!: Date;
  @Output.instant() createdAt!: Date;
}

/** What the team sees of an address. A push endpoint or a token would only be noise. */
function labelOf({ channel, address }: Pick<Row.Device, 'channel' | 'address'>): string {
  if (channel === 'web-push') return new URL(address).host;
  return channel === 'fcm' || channel === 'apns' ? `…${address.slice(-8)}` : address;
}

export const toDeviceDto = (row: Row.Device & { person: AuthorDto }): DeviceDto => ({
  id: row.id,
  personId: row.personId,
  person: row.person,
  channel: row.channel as ChannelKind,
  label: labelOf(row),
  browser: row.browser,
  os: row.os,
  deviceType: row.deviceType,
  timeZone: row.timeZone,
  status: row.endReason ?? 'active',
  endedAt: row.endedAt,
  seenAt: row.seenAt,
  createdAt: row.createdAt,
});

export const LINKED_KINDS = ['telegram', 'max', 'sms', 'mail'] as const;

export class CreateDeviceLinkDto {
  @Input.oneOf(LINKED_KINDS, { description: "For mail, the link is sent to the person's address." })
  channel!: (typeof LINKED_KINDS)[number];
  @Input.id() personId!: string;
}

export class DeviceLinkDto {
  @Output.text({
    nullable: true,
    description: 'Show it only to that person. It works once. `null` for mail.',
  })
  url!: string | null;
  @Output.instant() expiresAt!: Date;
}
