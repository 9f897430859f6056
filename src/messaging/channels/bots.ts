// What Telegram and Max have in common.

import type { JsonObject } from '../../format/text/json.js';
import { SECOND } from '../../platform/clock.js';
import type { Settings } from '../../platform/config/settings.js';
import { invalidField } from '../../platform/http/problem.js';
import { newToken } from '../../platform/ids.js';
import {
  type BotCredentials,
  type ChannelConfig,
  type IncomingUpdate,
  requiredField,
} from './channel-driver.js';
import type { SaveChannelDto } from './channel.dto.js';
import { asText } from './provider-client.js';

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

/** `sender` is who has written `text` in a private chat. Other text than these commands is ignored. */
export function readCommand(
  text: unknown,
  sender: { key: string; address: string; name?: string; language?: string },
): IncomingUpdate[] {
  const [, command, linkToken] =
    /^\/(start|stop|settings)(?:@\w+)?(?:\s+(\S+))?\s*$/i.exec(asText(text) ?? '') ?? [];
  const name = command?.toLowerCase();
  if (name === 'start') return [{ ...sender, type: 'start', linkToken }];
  return name ? [{ ...sender, type: name === 'stop' ? 'stop' : 'preferences' }] : [];
}

export const nameOfUser = ({ first_name, last_name }: JsonObject): string | undefined =>
  [asText(first_name), asText(last_name)].filter(Boolean).join(' ') || undefined;
