import { unescape } from 'node:querystring';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { HOUR } from '../../../platform/clock.js';
import { FairSemaphore } from '../../../platform/concurrency/fair-semaphore.js';
import type { Media } from '../../content/content.js';
import type { BotCredentials, OpenChannel } from '../channel-driver.js';
import type { OutgoingFile } from '../outgoing-message.js';
import { asText, FILE_DOWNLOAD, filePost, ProviderClient } from '../provider-client.js';
import { SendFailure } from '../send-failure.js';
import { MaxApi } from './max-api.js';
type ReadFile = () => Promise<{ name: string; content: Buffer } | undefined>;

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
    return this.uploadOnce(bot, type, url, async () => {
      const file = await this.client.call(url, FILE_DOWNLOAD, { isStranger: true }).catch(() => null);
      const name = unescape(new URL(url).pathname.split('/').at(-1) ?? '') || type;
      return file?.isOk && file.body.length > 0 ? { name, content: file.body } : undefined;
    });
  }

  async attachmentOfFile(bot: OpenChannel<BotCredentials>, file: OutgoingFile): Promise<object> {
    const attachment = await this.uploadOnce(bot, 'file', file.id, () => file.read());
    if (!attachment) throw new SendFailure('rejected', 'rejected', 'Max did not take the file.');
    return attachment;
  }

  private async uploadOnce(
    bot: OpenChannel<BotCredentials>,
    type: string,
    source: string,
    read: ReadFile,
  ): Promise<object | undefined> {
    const key = `${bot.id} ${type} ${source}`;
    const uploading = this.tokens.get(key) ?? this.turns.hold(bot.teamId, () => this.upload(bot, type, read));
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
    read: ReadFile,
  ): Promise<string | undefined> {
    const file = await read();
    if (!file) return undefined;
    const target = await this.api.call(bot, 'POST', `/uploads?type=${type}`);
    const targetUrl = asText(target.url) ?? '';
    if (!URL.canParse(targetUrl)) return undefined;
    const reply = await this.client.call(targetUrl, await filePost('data', file), { isMax: true });
    // A video's token comes with the address to upload to, and a file's with the answer from there.
    return reply.isOk ? asText(target.token ?? reply.json.token) : undefined;
  }
}
