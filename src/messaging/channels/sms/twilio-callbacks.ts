import { createHmac } from 'node:crypto';
import { isSameSecret } from '../../../platform/hash.js';
import { PHONE_NUMBER } from '../../devices/addresses.js';
import type { IncomingUpdate, ProviderCallback } from '../channel-driver.js';
import { asText } from '../provider-client.js';
const STOP = /^(?:stop|stopall|unsubscribe|cancel|end|quit|revoke|optout)$/i;
const START = /^(?:start|unstop|join(?:\s+(\S+))?)$/i;

export interface TwilioCredentials {
  authToken: string;
  webhookKey?: string;
}

export function isSignedByTwilio(
  { authToken, webhookKey }: TwilioCredentials,
  { url, headers, body }: ProviderCallback,
): boolean {
  const fields = Object.keys(body)
    .sort()
    .flatMap((name) =>
      [...new Set([body[name]].flat().map(asText))].sort().map((value) => name + (value ?? '')),
    )
    .join('');
  // Twilio signs some URLs with their port and some without.
  const { protocol, hostname, port, pathname, search } = new URL(url);
  const ports = ['', `:${port || (protocol === 'https:' ? 443 : 80)}`];
  const texts = ports.map((each) => `${protocol}//${hostname}${each}${pathname}${search}${fields}`);
  const signers = [
    ['sha1', authToken],
    ...(webhookKey
      ? [
          ['sha1', webhookKey],
          ['sha256', webhookKey],
        ]
      : []),
  ] as Array<[string, string]>;
  return signers.some(([algorithm, key]) =>
    texts.some((text) =>
      isSameSecret(headers['x-twilio-signature'], createHmac(algorithm, key).update(text).digest('base64')),
    ),
  );
}

/** A report on a text that Copper sent, or a text from someone. */
export function readTwilioCallback({ url, body }: ProviderCallback): IncomingUpdate[] {
  const { MessageSid, MessageStatus, ErrorCode, From, To, Body, OptOutType } = body;
  const key = `${asText(MessageSid)} ${asText(MessageStatus)}`;
  const token = new URL(url).searchParams.get('delivery');
  if (token) {
    const report = { key, token, address: asText(To) ?? '', errorCode: asText(ErrorCode) };
    if (MessageStatus === 'delivered') return [{ ...report, type: 'delivered' }];
    return MessageStatus === 'undelivered' || MessageStatus === 'failed'
      ? [{ ...report, type: 'undelivered' }]
      : [];
  }
  const address = asText(From) ?? '';
  const text = (asText(Body) ?? '').trim();
  if (!PHONE_NUMBER.test(address)) return [];
  if (OptOutType === 'STOP' || STOP.test(text)) return [{ key, address, type: 'stop' }];
  const start = START.exec(text);
  return start || OptOutType === 'START' ? [{ key, address, type: 'start', linkToken: start?.[1] }] : [];
}
