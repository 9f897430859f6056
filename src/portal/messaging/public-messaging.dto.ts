import { CHANNEL_KINDS, type ChannelKind } from '../../messaging/channels/channel-kinds.js';
import { LINKED_KINDS, PushSubscriptionDto } from '../../messaging/devices/device.dto.js';
import { TopicChoicesDto } from '../../messaging/topics/topic.dto.js';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { HoneypotForm } from '../api/honeypot.js';

export class RenewedSubscriptionDto {
  @Input.link() endpoint!: string;
  @Input.text({ max: 100, description: 'Its `keys.auth`, which proves that it is yours.' }) auth!: string;
}

@IgnoresUnknownFields()
class DeviceFieldsDto {
  @Input.text({
    ...CLEARABLE,
    min: 0,
    max: 100,
    description: 'For quiet hours. One that Copper does not know is ignored.',
    example: 'Europe/Berlin',
  })
  time_zone?: string | null;
  @Input.text({ ...OPTIONAL, max: 50, description: 'By default from the User-Agent, like the next two.' })
  browser?: string;
  @Input.text({ ...OPTIONAL, max: 50 }) os?: string;
  @Input.text({ ...OPTIONAL, max: 50 }) device_type?: string;
}
export type DeviceFields = DeviceFieldsDto;

export class SubscribeToPushDto extends DeviceFieldsDto {
  @Input.object(PushSubscriptionDto) subscription!: PushSubscriptionDto;
  @Input.object(RenewedSubscriptionDto, {
    ...OPTIONAL,
    description:
      'The subscription as it was last sent. With it, one that has been unsubscribed gives 404 and stays so.',
  })
  renews?: RenewedSubscriptionDto;
}

export class RegisterAppDto extends DeviceFieldsDto {
  @Input.oneOf(['fcm', 'apns']) channel!: 'fcm' | 'apns';
  @Input.text({ max: 4_096 }) token!: string;
}

export class AskForLinkDto extends HoneypotForm {
  @Input.oneOf(LINKED_KINDS) channel!: (typeof LINKED_KINDS)[number];
  @Input.email({ ...OPTIONAL, description: 'For mail.' }) email?: string;
}

export class PushKeyDto {
  @Output.text({ description: 'The `applicationServerKey`, in base64url.' }) public_key!: string;
}

export class PublicDeviceDto {
  @Output.id() id!: string;
  @Output.oneOf(CHANNEL_KINDS) channel!: ChannelKind;
  @Output.text({ description: 'Tells it from the others, and may be empty.' }) label!: string;
  @Output.instant() created_at!: Date;
}

export function toPublicDeviceDto(device: Row.Device): PublicDeviceDto {
  const { id, channel, address, browser, os, createdAt } = device;
  // A link can add someone else's phone, whose number must not be learned that way.
  const label =
    channel === 'mail'
      ? address
      : channel === 'sms'
        ? `…${address.slice(-2)}`
        : [browser, os].filter(Boolean).join(', ');
  return { id, channel: channel as ChannelKind, label, created_at: createdAt };
}

export class PublicLinkDto {
  @Output.text({
    nullable: true,
    description: 'Opens the bot or starts the SMS. `null` for mail, which gets the link itself.',
  })
  url!: string | null;
  @Output.text({ nullable: true, description: 'The same as a data URL of an image.' }) qr_code!:
    string | null;
}

export class PreferencesDto extends TopicChoicesDto {
  @Output.schema(
    { type: 'array', items: { type: 'string', enum: [...CHANNEL_KINDS] } },
    { description: 'Those that can be subscribed to.' },
  )
  channels!: ChannelKind[];
  @Output.text({ nullable: true }) public_key!: string | null;
  @Output.list(PublicDeviceDto) devices!: PublicDeviceDto[];
}
