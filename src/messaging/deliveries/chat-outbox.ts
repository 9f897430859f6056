import { Injectable } from '@nestjs/common';
import { firstCharacters } from '../../format/text/characters.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { DEFAULT_SEND_OPTIONS, type SendOptions } from '../channels/outgoing-message.js';
import { htmlOfSpans } from '../content/markup.js';
import { lockMessaging } from '../messaging-transaction.js';
import { DeliveryLedger } from './delivery-ledger.js';
import { MessageOutbox } from './message-outbox.js';
import { asJson } from '../../platform/database/sql.js';
import { lockWaitingDeliveries } from './deliveries.store.js';

/** Max takes 4,000 characters and counts the markup. The rest is left for the signature. */
const MAX_PART = 2_900;

const NAMES = { helpdesk: 'Replies of the helpdesk', form: 'Form submissions' };
const OPTIONS: SendOptions = { ...DEFAULT_SEND_OPTIONS, ignoreQuietHours: true, trackClicks: false };

/** Splits a text into parts that a chat takes whole, at a space or a line break where it can. */
function splitForChat(text: string): string[] {
  const parts = [];
  for (let rest = text; rest !== '';) {
    let part = firstCharacters(rest, MAX_PART);
    while (htmlOfSpans([{ text: part }]).length > MAX_PART)
      part = firstCharacters(part, Math.floor(Array.from(part).length * 0.8));
    const gap = Math.max(part.lastIndexOf('\n'), part.lastIndexOf(' '));
    if (part !== rest && gap > part.length / 2) part = part.slice(0, gap + 1);
    parts.push(part);
    rest = rest.slice(part.length);
  }
  return parts.filter((part) => part.trim() !== '');
}

/** Queues plain text and files for one chat. Nothing is shortened, and nothing is read as markup. */
@Injectable()
export class ChatOutbox {
  constructor(
    private readonly outbox: MessageOutbox,
    private readonly ledger: DeliveryLedger,
  ) {}

  /** Gives the ids of the deliveries. It takes the messaging lock. */
  async add(
    tx: Tx,
    source: keyof typeof NAMES,
    device: Row.Device,
    text: string,
    uploadIds: string[] = [],
  ): Promise<string[]> {
    await lockMessaging(tx, device);
    const ongoing = { source, key: source, name: NAMES[source], content: {}, options: OPTIONS };
    const contents = [
      ...splitForChat(text).map((part) => ({ text: part })),
      ...uploadIds.map((uploadId) => ({ uploadId })),
    ];
    const ids = [];
    for (const content of contents)
      ids.push(await this.outbox.addToOngoing(tx, device, ongoing, device, { ...content, isCopy: true }));
    return ids.filter((id) => id !== undefined);
  }

  /**
   * Changes a text that is still waiting, and gives the ids of its deliveries. If part of it may have gone out, the chat gets
   * the new text whole. One that has gone out completely stays as it is. It takes the messaging lock.
   */
  async rewrite(
    tx: Tx,
    source: keyof typeof NAMES,
    device: Row.Device,
    ids: string[],
    text: string,
  ): Promise<string[]> {
    await lockMessaging(tx, device);
    const waiting = await lockWaitingDeliveries(tx, ids);
    const old = waiting.filter(({ content }) => content?.text);
    if (old.length === 0) return ids;
    const parts = splitForChat(text);
    // In place, it keeps its turn among the chat's other messages.
    if (old[0]?.id === ids[0] && old.length === parts.length && !old.some(({ hasBegun }) => hasBegun)) {
      for (const [index, { id, content }] of old.entries())
        await tx.messageDelivery.update({
          where: { id },
          data: { content: asJson({ ...content, text: parts[index] }) },
        });
      return ids;
    }
    await this.ledger.cancel(tx, device, { ids: old.map(({ id }) => id) }, 'cancelled');
    const fileIds = waiting.filter((each) => !old.includes(each)).map(({ id }) => id);
    return [...(await this.add(tx, source, device, text)), ...fileIds];
  }

  /** Stops those of the deliveries that are still waiting, and drops their text. It takes the messaging lock. */
  async cancel(tx: Tx, site: SiteRef, ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    await lockMessaging(tx, site);
    await this.ledger.cancel(tx, site, { ids }, 'cancelled');
  }
}
