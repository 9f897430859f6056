import { Injectable } from '@nestjs/common';
import { withUnixLineEnds } from '../../format/text/characters.js';
import { getOpenChannel } from '../../messaging/devices/device-writer.js';
import { ChatContacts } from '../../messaging/incoming/chat-contacts.js';
import { lockPeople } from '../../people/people.store.js';
import { createPerson, findPerson, getPerson, type Person } from '../../people/person.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { conflict } from '../../platform/http/problem.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import { type FeedbackDto, type MessageDto, toFeedbackDto } from '../feedback.dto.js';
import { toMessageDto } from '../thread-messages.js';
import { ThreadWriter } from '../thread-writer.js';
import { titleOf } from '../thread.js';
import { TriageService } from '../triage.service.js';
import { loadHelpdeskSettings } from './helpdesk-settings.dto.js';
import { checkTicketType } from './ticket-types.service.js';
import type { CustomerMessageDto, OpenTicketDto } from './ticket.dto.js';

/** Tickets that a site's server opens and continues for its customers. */
@Injectable()
export class TicketsService {
  constructor(
    private readonly audited: AuditedTransaction,
    private readonly contacts: ChatContacts,
    private readonly writer: ThreadWriter,
    private readonly triage: TriageService,
  ) {}

  open(scope: SiteScope, input: OpenTicketDto): Promise<FeedbackDto> {
    const { message, title, chat, typeId, priority, category = 'general', attachmentIds } = input;
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      // The exclusive lock, because it may add a person and give them a chat.
      await lockPeople(tx, scope);
      await checkTicketType(tx, scope, typeId);
      const person = await this.customerOf(tx, scope, input, now);
      if (!(await loadHelpdeskSettings(tx, scope)).enabled)
        throw conflict('helpdesk_off', "This site's helpdesk is off. Turn it on first.");
      if (chat) await getOpenChannel(tx, scope, chat.channel);
      const device =
        chat && (await this.contacts.connect(tx, person, { channel: chat.channel, address: chat.id }, false));
      if (device && device.personId !== person.id)
        throw conflict('chat_taken', 'This chat belongs to another person.');

      const description = withUnixLineEnds(message);
      const thread = await this.writer.open(tx, scope, person, {
        title: title ?? titleOf(description),
        description,
        category,
        priority,
        typeId,
        attachmentIds,
        source: chat?.channel ?? 'api',
        deviceId: device?.id,
        isRelayed: true,
      });
      await audit('feedback.created', thread.id, { number: thread.number });
      return toFeedbackDto(thread);
    });
  }

  relay(scope: SiteScope, id: string, input: CustomerMessageDto): Promise<MessageDto> {
    return this.triage.withFeedback(scope, id, async ({ tx, audit }, thread) => {
      if (thread.source !== 'api')
        throw conflict(
          'not_an_api_ticket',
          'This customer writes for themselves, so nobody can reply in their name.',
        );
      const row = await this.writer.append(tx, thread, {
        ...input,
        author: null,
        visibleToVisitor: true,
        isRelayed: true,
      });
      await audit('feedback.relayed', id);
      return toMessageDto(tx, thread, row);
    });
  }

  /** It never changes a person who is already known. */
  private async customerOf(
    tx: Tx,
    site: SiteRef,
    { personId, externalId, email, name, chat }: OpenTicketDto,
    now: Date,
  ): Promise<Person> {
    if (personId) return getPerson(tx, site, personId);
    const byId = externalId && (await findPerson(tx, { ...siteKey(site), externalId }));
    if (byId) return byId;
    const byEmail = email && (await findPerson(tx, { ...siteKey(site), email }));
    if (byEmail && externalId && byEmail.externalId)
      throw conflict('email_taken', 'A person with another externalId has this email address.');
    const byChat =
      chat && !externalId && !email && (await this.contacts.findPerson(tx, site, chat.channel, chat.id));
    return (
      byEmail ||
      byChat ||
      createPerson(tx, site, { externalId, email, name: name && toSingleLine(name) }, now)
    );
  }
}
