import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { MINUTE } from '../../../platform/clock.js';
import { Settings } from '../../../platform/config/settings.js';
import { sha256 } from '../../../platform/hash.js';
import { invalidField } from '../../../platform/http/problem.js';
import {
  type ChannelConfig,
  type ChannelDriver,
  type OpenChannel,
  type Recipient,
  requiredField,
} from '../channel-driver.js';
import type { SaveChannelDto } from '../channel.dto.js';
import { appDataOf, fitPush, previewOfPush } from '../layout.js';
import type { OutgoingMessage } from '../outgoing-message.js';
import { asText, ProviderClient } from '../provider-client.js';
import { type FailureKind, kindOfStatus, refusal } from '../send-failure.js';
import { readSigningKey, signToken } from '../signing-key.js';
import { appleHeadersOf, APS_OPTIONS } from './apple-push.js';

const MAX_PAYLOAD = 4_096;
const SERVER_ERROR_WAIT = 15 * MINUTE;
const ABOUT_THE_SETUP =
  /^(?:InvalidProviderToken|MissingProviderToken|BadTopic|TopicDisallowed|Forbidden|BadEnvironmentKeyIdInToken|UnrelatedKeyIdInToken)$/;

interface Credentials {
  privateKey: string;
}

@Injectable()
export class ApnsDriver implements ChannelDriver<Credentials> {
  readonly limits = { inFlight: 64 };
  readonly fields = ['privateKey', 'keyId', 'appleTeamId', 'bundleId', 'sandbox'] as const;
  readonly replacesRepeats = true;
  /** Apple refuses a token that is renewed within 20 minutes, and one that is older than 60. */
  private readonly tokens = new LRUCache<string, string>({ max: 1_000, ttl: 40 * MINUTE });

  constructor(
    private readonly client: ProviderClient,
    private readonly settings: Settings,
  ) {}

  configure(input: SaveChannelDto, stored?: ChannelConfig<Credentials>): ChannelConfig<Credentials> {
    const privateKey = readSigningKey(
      requiredField('privateKey', input.privateKey ?? stored?.credentials.privateKey),
      'ES256',
    );
    if (!privateKey)
      throw invalidField('privateKey', 'privateKey must be the text of the .p8 file from Apple');
    const field = (name: 'keyId' | 'appleTeamId' | 'bundleId') =>
      requiredField(name, input[name] ?? stored?.details[name]);
    return {
      credentials: { privateKey },
      details: {
        keyId: field('keyId'),
        appleTeamId: field('appleTeamId'),
        bundleId: field('bundleId'),
        sandbox: input.sandbox ?? stored?.details.sandbox ?? false,
      },
    };
  }

  async send(
    { id, credentials, details }: OpenChannel<Credentials>,
    { address }: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    const { COPPER_APNS_API_URL, COPPER_APNS_SANDBOX_API_URL } = this.settings.env;

    const identity = sha256(JSON.stringify([id, details, credentials]));
    const token =
      this.tokens.get(identity) ??
      signToken({ iss: details.appleTeamId }, credentials.privateKey, 'ES256', details.keyId);
    this.tokens.set(identity, token, { noUpdateTTL: this.tokens.has(identity) });
    const headers = {
      authorization: `bearer ${token}`,
      'apns-topic': details.bundleId ?? '',
      ...appleHeadersOf(message),
    };
    const url = `${details.sandbox ? COPPER_APNS_SANDBOX_API_URL : COPPER_APNS_API_URL}/3/device/${address}`;
    const reply = await this.client.call(
      url,
      { method: 'POST', headers, body: layOut(message).json, signal },
      { isDelivery: true, http2Owner: identity },
    );
    if (reply.isOk) return asText(reply.headers['apns-id']);
    const reason = asText(reply.json.reason) ?? '';
    if (reason === 'ExpiredProviderToken' && this.tokens.get(identity) === token)
      this.tokens.delete(identity);
    throw refusal(
      classify(reply.status, reason),
      'APNs',
      reply,
      reason,
      reply.status >= 500 ? SERVER_ERROR_WAIT : null,
    );
  }

  preview(message: OutgoingMessage): string {
    return previewOfPush(layOut(message).layout);
  }
}

const layOut = (message: OutgoingMessage) =>
  fitPush(message, MAX_PAYLOAD, (layout) => ({
    ...message.data,

    aps: { alert: { title: layout.title, body: layout.body }, ...APS_OPTIONS },
    copper: appDataOf(message, layout),
  }));

/** `BadDeviceToken` is only rejected, because it also comes for a good token of the other environment. */
function classify(status: number, reason: string): FailureKind {
  if (status === 410) return 'gone';
  if (ABOUT_THE_SETUP.test(reason)) return 'unauthorized';
  return reason === 'ExpiredProviderToken' || reason === 'TooManyRequests' ? 'retry' : kindOfStatus(status);
}
