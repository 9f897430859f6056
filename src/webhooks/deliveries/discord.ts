import { isObject } from '../../format/text/json.js';
import type { Row } from '../../platform/database/database.js';
import type { OutboundReply } from '../../platform/outbound/outbound-reply.js';

const MAX_ERROR_BYTES = 4 * 1024;

/** Discord also takes Slack's format, at a path of its own. */
export const isDiscord = ({ format }: Pick<Row.Webhook, 'format'>, url: URL): boolean =>
  format === 'discord' || /(?:^|\.)discord(?:app)?\.com$/.test(url.hostname);

/** The URL that Discord hands out names no version, and so gets an old one, whose waits are in milliseconds. */
export function withCurrentApiVersion(url: URL): URL {
  const pathname = url.pathname.replace(/\/api(?:\/v\d+)?\/webhooks\//, '/api/v10/webhooks/');
  return Object.assign(new URL(url), { pathname });
}

/** The seconds to wait that the body of a 429 gives, in the form of a Retry-After header. */
export async function readRetryAfter(reply: OutboundReply): Promise<string | undefined> {
  try {
    const body: unknown = JSON.parse(String(await reply.read(MAX_ERROR_BYTES)));
    return isObject(body) && typeof body.retry_after === 'number' ? body.retry_after.toFixed(3) : undefined;
  } catch {
    return undefined;
  }
}
