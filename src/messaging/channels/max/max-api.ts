import { Injectable } from '@nestjs/common';
import type { JsonObject } from '../../../format/text/json.js';
import { Settings } from '../../../platform/config/settings.js';
import type { PooledRequest } from '../../../platform/outbound/connection-pool.js';
import type { BotCredentials, ChannelConfig } from '../channel-driver.js';
import { asText, jsonPost, ProviderClient } from '../provider-client.js';
import { kindOfStatus, refusal } from '../send-failure.js';

type CallOptions = { body?: object; isDelivery?: boolean } & Pick<PooledRequest, 'signal' | 'timeoutMs'>;

@Injectable()
export class MaxApi {
  constructor(
    private readonly client: ProviderClient,
    private readonly settings: Settings,
  ) {}

  async call(
    { credentials }: ChannelConfig<BotCredentials>,
    method: PooledRequest['method'],
    path: string,
    { body, isDelivery, ...options }: CallOptions = {},
  ): Promise<JsonObject> {
    const headers = { authorization: credentials.botToken };
    const request = { ...(body ? jsonPost(body, headers) : { headers }), method, ...options };
    const reply = await this.client.call(this.settings.env.COPPER_MAX_API_URL + path, request, {
      isDelivery,
      isMax: true,
    });
    const { code, message, success } = reply.json;
    if (reply.isOk && success !== false) return reply.json;
    const detail = [asText(code), asText(message)].filter(Boolean).join(', ');
    const isGone = /dialog\.(?:suspended|not\.found)|(?:chat|user)\.not\.found/.test(detail);
    const kind = isGone ? 'gone' : code === 'attachment.not.ready' ? 'retry' : kindOfStatus(reply.status);
    throw refusal(kind, 'Max', reply, detail);
  }
}
