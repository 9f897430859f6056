// What Telegram and Max have in common.

import type { JsonObject } from '../../format/text/json.js';
import { SECOND } from '../../platform/clock.js';
import type { Settings } from '../../platform/config/settings.js';
import { invalidField } from '../../platform/http/problem.js';
import { newToken } from '../../platform/ids.js';
import { type BotCredentials, type ChannelConfig, requiredField } from './channel-driver.js';
import type { SaveChannelDto } from './channel.dto.js';
import { asText, type ProviderReply } from './provider-client.js';
import { kindOfStatus, refusal } from './send-failure.js';

export const BOT_FIELDS = ['botToken', 'updates'] as const;
export const POLL_SECONDS = 20;
export const POLL_TIMEOUT = (POLL_SECONDS + 10) * SECOND;

export function configureBot(
  { botToken, updates }: SaveChannelDto,
  stored: ChannelConfig<BotCredentials> | undefined,
  { isHttps }: Settings,
): ChannelConfig<BotCredentials> {
  if (updates === 'webhook' && !isHttps)
    throw invalidField('updates', 'updates must be polling, unless COPPER_PUBLIC_URL is an https address');
  return {
    credentials: {
      botToken: requiredField('botToken', botToken ?? stored?.credentials.botToken),
      webhookSecret: stored?.credentials.webhookSecret ?? newToken(),
    },
    details: {
      ...stored?.details,
      updates: updates ?? stored?.details.updates ?? (isHttps ? 'webhook' : 'polling'),
    },
  };
}

/** Joins the values that are there. */
export const joinTexts = (values: unknown[], separator: string): string =>
  values.map(asText).filter(Boolean).join(separator);

export function fileIn(reply: ProviderReply, provider: string): Buffer {
  if (!reply.isOk) throw refusal(kindOfStatus(reply.status), provider, reply, '');
  return reply.body;
}

export const nameOfUser = ({ first_name, last_name }: JsonObject): string | undefined =>
  joinTexts([first_name, last_name], ' ') || undefined;
