import { Injectable } from '@nestjs/common';
import { firstCharacters, withUnixLineEnds } from '../../format/text/characters.js';
import type { UpdateOf } from '../../messaging/channels/channel-driver.js';
import { type ChatKind, isChat } from '../../messaging/channels/channel-kinds.js';
import { findDevice } from '../../messaging/devices/device-writer.js';
import { ChatContacts } from '../../messaging/incoming/chat-contacts.js';
import { ChatUpdateReceived } from '../../messaging/messaging-events.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { cleanFileName } from '../../uploads/uploads.service.js';
import { lockThread } from '../feedback.store.js';
import { ThreadAnnouncer } from '../thread-announcer.js';
import { MAX_MESSAGES, ThreadWriter } from '../thread-writer.js';
import { MAX_MESSAGE_LENGTH, OPEN_STATUSES, titleOf } from '../thread.js';
import { ChatFileFetcher } from './chat-file-fetcher.js';
import { loadHelpdeskSettings } from './helpdesk-settings.dto.js';
import { lockTicketCounter } from './helpdesk.store.js';

const MAX_FILES_OF_MESSAGE = 20;

/** Turns what someone writes to the site's bot into a ticket, or into the next message of their open one. */
@Injectable()
export class ChatIntake {
  constructor(
    private readonly contacts: ChatContacts,
    private readonly writer: ThreadWriter,
    private readonly announcer: ThreadAnnouncer,
    private readonly files: ChatFileFetcher,
    events: EventBus,
  ) {
    events.on(ChatUpdateReceived, async (tx, { channel, update }) => {
      if (
        update.type === 'message' &&
        isChat(channel.kind) &&
        (await loadHelpdeskSettings(tx, channel)).enabled
      )
        await this.receive(tx, siteKey(channel), channel.kind, update);
    });
  }

  private async receive(
    tx: Tx,
    site: SiteRef,
    channel: ChatKind,
    update: UpdateOf<'message'>,
  ): Promise<void> {
    const { address } = update;
    const person =
      (await this.contacts.findPerson(tx, site, channel, address)) ??
      (await this.contacts.createPerson(tx, site, update));
    if (person.blockedAt) return;
    const text = firstCharacters(withUnixLineEnds(update.text), MAX_MESSAGE_LENGTH);
    const files = update.files.slice(0, MAX_FILES_OF_MESSAGE);

    const current = await lockOpenTicket(tx, await findDevice(tx, site, channel, address));
    if (current) {
      const { id } = await this.writer.append(tx, current, {
        message: text,
        author: null,
        visibleToVisitor: true,
      });
      await this.files.add(tx, current, id, files);
      await this.contacts.connect(tx, person, { channel, address });
      return;
    }
    // Opening a thread takes the ticket counter, which must be locked before messaging is.
    await lockTicketCounter(tx, site);
    const device = await this.contacts.connect(tx, person, { channel, address });
    const title = titleOf(text.trim() || cleanFileName(files[0]?.name ?? ''));
    const ticket = await this.writer.open(tx, site, person, {
      title,
      description: text,
      category: 'general',
      source: channel,
      deviceId: device.id,
    });
    await this.files.add(tx, ticket, null, files);
    await this.announcer.sendToChat(tx, ticket, (t) => t('helpdesk.received', { number: ticket.number }));
  }
}

/** The chat's newest ticket that is open and has room for a message. */
async function lockOpenTicket(tx: Tx, device: Row.Device | null): Promise<Row.Feedback | null> {
  if (!device) return null;
  const { teamId, personId } = device;
  const where = { teamId, personId, deviceId: device.id, status: { in: [...OPEN_STATUSES] } };
  const found = await tx.feedback.findFirst({ where, orderBy: { id: 'desc' }, select: { id: true } });
  if (!found) return null;
  await lockThread(tx, device, found.id);
  const isFull =
    (await tx.feedbackMessage.count({ where: { teamId, feedbackId: found.id } })) >= MAX_MESSAGES;
  // It is read again, because the team may have closed it while this waited for the lock.
  return isFull ? null : tx.feedback.findFirst({ where: { ...where, id: found.id } });
}
