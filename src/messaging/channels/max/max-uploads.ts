import { unescape } from 'node:querystring';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { MIB } from '../../../format/limits.js';
import { HOUR, MINUTE } from '../../../platform/clock.js';
import { FairSemaphore } from '../../../platform/concurrency/fair-semaphore.js';
import type { Media } from '../../content/content.js';
import type { BotCredentials, OpenChannel } from '../channel-driver.js';
import { asText, ProviderClient } from '../provider-client.js';
import { MaxApi } from './max-api.js';
const MAX_FILE_BYTES = 20 * MIB;
const TRANSFER_TIMEOUT = MINUTE;

/** Max takes an image by its URL, but a video or a file only as an upload. One upload serves a whole broadcast. */
@Injectable()
export class MaxUploads {
  private readonly tokens = new LRUCache<string, Promise<string | undefined>>({ max: 500, ttl: HOUR });
  /** A file is held in memory on its way, so only a few are transferred at once, and only one for each team. */
  private readonly turns = new FairSemaphore(4, 1);

  constructor(
    private readonly api: MaxApi,
    private readonly client: ProviderClient,
  ) {}

  /** Gives nothing for a file that cannot be fetched or is too large. The reader then gets a link to it. */
  async attachmentFor(bot: OpenChannel<BotCredentials>, { type, url }: Media): Promise<object | undefined> {
    if (type === 'image') return { type, payload: { url } };
    const key = `${bot.id} ${type} ${url}`;
    const uploading = this.tokens.get(key) ?? this.turns.hold(bot.teamId, () => this.upload(bot, type, url));
    this.tokens.set(key, uploading, { noUpdateTTL: true });
    try {
      const token = await uploading;
      return token ? { type, payload: { token } } : undefined;
    } catch (error) {
      this.tokens.delete(key);
      throw error;
    }
  }

  private async upload(
    bot: OpenChannel<BotCredentials>,
    type: string,
    url: string,
  ): Promise<string | undefined> {
    const download = {
      method: 'GET',
      headers: {},
      maxBytes: MAX_FILE_BYTES,
      timeoutMs: TRANSFER_TIMEOUT,
    } as const;
    const file = await this.client.call(url, download, { isStranger: true }).catch(() => null);
    if (!file?.isOk || file.body.length === 0) return undefined;
    const target = await this.api.call(bot, 'POST', `/uploads?type=${type}`);
    const targetUrl = asText(target.url) ?? '';
    if (!URL.canParse(targetUrl)) return undefined;
    const form = new FormData();
    form.set(
      'data',
      new Blob([new Uint8Array(file.body)]),
      unescape(new URL(url).pathname.split('/').at(-1) ?? '') || type,
    );
    const encoded = new Response(form);
    const headers = { 'content-type': encoded.headers.get('content-type') ?? '' };
    const body = Buffer.from(await encoded.arrayBuffer());
    const reply = await this.client.call(
      targetUrl,
      { method: 'POST', headers, body, timeoutMs: TRANSFER_TIMEOUT },
      { isMax: true },
    );
    // A video's token comes with the address to upload to, and a file's with the answer from there.
    return reply.isOk ? asText(target.token ?? reply.json.token) : undefined;
  }
}
