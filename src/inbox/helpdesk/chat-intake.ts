import { Injectable } from '@nestjs/common';
import { firstCharacters, withUnixLineEnds } from '../../format/text/characters.js';
import type { ChatAttachment, OpenChannel, UpdateOf } from '../../messaging/channels/channel-driver.js';
import { type ChatKind, isChat } from '../../messaging/channels/channel-kinds.js';
import { labelled } from '../../messaging/channels/chat-message.js';
import { findDevice } from '../../messaging/devices/device-writer.js';
import { ChatContacts } from '../../messaging/incoming/chat-contacts.js';
import { ChatMessagesRefused, ChatUpdateReceived } from '../../messaging/messaging-events.js';
import type { Person } from '../../people/person.js';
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

/** Neither provider puts more into one message. */
const MAX_FILES_OF_MESSAGE = 50;

interface Chat {
  channel: ChatKind;
  address: string;
}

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
    events.on(ChatUpdateReceived, async (tx, received) => {
      const { channel, update } = received;
      if (update.type !== 'message' || !(await isOn(tx, channel))) return;
      received.hasReader = true;
      await this.receive(tx, channel, update);
    });
    events.on(ChatMessagesRefused, async (tx, { channel, update, waitMinutes: minutes }) => {
      if (!(await isOn(tx, channel))) return;
      const text = labelled(
        `This chat has sent too many messages. The latest were not kept, and it was asked to send them again in ${minutes} min`,
      );
      const ticket = await this.receive(tx, channel, { ...update, text, files: [] });
      if (ticket)
        await this.announcer.sendToChat(tx, ticket, (t) => t('helpdesk.tooManyMessages', { minutes }));
    });
  }

  /** Gives the ticket, unless the sender is blocked. */
  private async receive(tx: Tx, bot: OpenChannel, update: UpdateOf<'message'>): Promise<Row.Feedback | null> {
    if (!isChat(bot.kind)) return null;
    const site = siteKey(bot);
    const chat = { channel: bot.kind, address: update.address };
    const person =
      (await this.contacts.findPerson(tx, site, chat.channel, chat.address)) ??
      (await this.contacts.createPerson(tx, site, update));
    if (person.blockedAt) return null;

    const lost = update.files.length - MAX_FILES_OF_MESSAGE;
    const text =
      withUnixLineEnds(update.text) + (lost > 0 ? `\n${labelled(`${lost} more files were not kept`)}` : '');
    const [first = '', ...rest] = splitIntoMessages(text);
    let ticket = await this.store(tx, site, person, chat, first, update.files.slice(0, MAX_FILES_OF_MESSAGE));
    for (const part of rest) ticket = await this.store(tx, site, person, chat, part, []);
    await this.contacts.connect(tx, person, chat);
    return ticket;
  }

  private async store(
    tx: Tx,
    site: SiteRef,
    person: Person,
    chat: Chat,
    text: string,
    files: ChatAttachment[],
  ): Promise<Row.Feedback> {
    const current = await lockOpenTicket(tx, await findDevice(tx, site, chat.channel, chat.address));
    if (current) {
      const { id } = await this.writer.append(tx, current, {
        message: text,
        author: null,
        visibleToVisitor: true,
      });
      await this.files.add(tx, current, id, files);
      return current;
    }
    // Opening a thread takes the ticket counter, which must be locked before messaging is.
    await lockTicketCounter(tx, site);
    const device = await this.contacts.connect(tx, person, chat);
    const title = titleOf(text.trim() || cleanFileName(files[0]?.name ?? ''));
    const ticket = await this.writer.open(tx, site, person, {
      title,
      description: text,
      category: 'general',
      source: chat.channel,
      deviceId: device.id,
    });
    await this.files.add(tx, ticket, null, files);
    await this.announcer.sendToChat(tx, ticket, (t) => t('helpdesk.received', { number: ticket.number }));
    return ticket;
  }
}

const isOn = async (tx: Tx, site: SiteRef) => (await loadHelpdeskSettings(tx, site)).enabled;

function splitIntoMessages(text: string): string[] {
  const parts = [];
  for (let rest = text; rest !== '';) {
    const part = firstCharacters(rest, MAX_MESSAGE_LENGTH);
    parts.push(part);
    rest = rest.slice(part.length);
  }
  return parts;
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
