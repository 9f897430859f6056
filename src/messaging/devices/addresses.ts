import { ECDH } from 'node:crypto';
import { isIP } from 'node:net';
import { invalidField } from '../../platform/http/problem.js';
import { isAddressAllowed, isInNetworks, type Network } from '../../platform/outbound/address-policy.js';
import { hostOf } from '../../platform/outbound/connect.js';
import { isInternalName } from '../../platform/outbound/proxy-settings.js';
import type { Recipient } from '../channels/channel-driver.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import type { PushSubscriptionDto } from './device.dto.js';

export const PHONE_NUMBER = /^\+[1-9]\d{6,14}$/;

const CHAT_ID: [RegExp, string] = [/^\d{1,16}$/, "must be the user's numeric id"];
const FORMATS: Partial<Record<ChannelKind, [RegExp, string]>> = {
  telegram: CHAT_ID,
  max: CHAT_ID,
  sms: [PHONE_NUMBER, 'must be a number with its country code, such as +15555550100'],
  fcm: [/^[\w:.-]{10,}$/, 'must be a registration token from Firebase'],
  apns: [/^(?:[\da-f]{2}){32,100}$/, 'must be a device token in hexadecimal'],
};

/** One device must have one spelling, or subscribing twice would make two. `field` names the input in an error. */
export function readAddress(channel: ChannelKind, given: string | undefined, field: string): string {
  if (!given) throw invalidField(field, `${field} is required`);
  const address =
    channel === 'sms'
      ? given.replace(/[\s().-]/g, '')
      : channel === 'apns'
        ? given.replace(/[\s<>]/g, '').toLowerCase()
        : given;
  const format = FORMATS[channel];
  if (format && !format[0].test(address)) throw invalidField(field, `${field} ${format[1]}`);
  return address;
}

/** A name is checked by the address guard with each connection. What is plain from the URL itself is refused at once. */
export function readPushSubscription(
  subscription: PushSubscriptionDto | undefined,
  allowed: readonly Network[],
): Recipient {
  if (!subscription) throw invalidField('subscription', 'subscription is required');
  const refuse = (field: string, rule: string) =>
    invalidField(`subscription.${field}`, `subscription.${field} ${rule}`);
  const url = new URL(subscription.endpoint);
  const host = hostOf(url);
  if (isIP(host) ? !isAddressAllowed(host, allowed) : isInternalName(host))
    throw refuse('endpoint', 'must be a public address');
  if (url.protocol !== 'https:' && !isInNetworks(host, allowed))
    throw refuse('endpoint', 'must be an https URL');
  if (url.username || url.password) throw refuse('endpoint', 'must not hold a password');
  const p256dh = Buffer.from(subscription.keys.p256dh, 'base64');
  const auth = Buffer.from(subscription.keys.auth, 'base64');
  if (!isCurvePoint(p256dh)) throw refuse('keys.p256dh', 'must be a P-256 public key of 65 bytes, in Base64');
  if (auth.length !== 16) throw refuse('keys.auth', 'must be 16 bytes in Base64');
  return {
    address: pushAddressOf(url),
    keys: { p256dh: p256dh.toString('base64url'), auth: auth.toString('base64url') },
  };
}

export const pushAddressOf = ({ origin, pathname, search }: URL): string => origin + pathname + search;

function isCurvePoint(key: Buffer): boolean {
  try {
    return key.length === 65 && key[0] === 4 && !!ECDH.convertKey(key, 'prime256v1');
  } catch {
    return false;
  }
}
