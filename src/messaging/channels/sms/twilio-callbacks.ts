import { createHmac } from 'node:crypto';
import { isSameSecret } from '../../../platform/hash.js';
import { PHONE_NUMBER } from '../../devices/addresses.js';
import type { IncomingUpdate, ProviderCallback } from '../channel-driver.js';
import { asText } from '../provider-client.js';

/** Twilio's code for a number whose owner has sent STOP. */
export const UNSUBSCRIBED = 21_610;
/** These are compared with a text's letters and digits alone, because phones add full stops and people add emphasis. */
const STOP = /^(?:stop|stopall|unsubscribe|cancel|end|quit|revoke|optout)$/i;
const START = /^(?:start|unstop|yes|join)$/i;
const JOIN_WITH_TOKEN = /^join\s+([\w-]+)[.!]*$/i;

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
    if (MessageStatus !== 'undelivered' && MessageStatus !== 'failed') return [];
    const undelivered = { ...report, type: 'undelivered' } as const;
    // A Messaging Service accepts a text to a blocked number, and refuses it only here.
    return Number(ErrorCode) === UNSUBSCRIBED
      ? [undelivered, { key: `${key} stop`, address: report.address, type: 'stop' }]
      : [undelivered];
  }
  const address = asText(From) ?? '';
  const text = (asText(Body) ?? '').trim();
  if (!PHONE_NUMBER.test(address)) return [];
  const word = text.replace(/[^\p{L}\p{N}]/gu, '');
  if (OptOutType === 'STOP' || STOP.test(word)) return [{ key, address, type: 'stop' }];
  const linkToken = JOIN_WITH_TOKEN.exec(text)?.[1];
  return linkToken || OptOutType === 'START' || START.test(word)
    ? [{ key, address, type: 'start', linkToken, resumesOnly: /^yes$/i.test(word) }]
    : [];
}
