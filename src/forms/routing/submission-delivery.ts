import { Injectable } from '@nestjs/common';
import { abbreviate, firstCharacters } from '../../format/text/characters.js';
import { ThreadWriter } from '../../inbox/thread-writer.js';
import { MAX_MESSAGE_LENGTH, titleOf } from '../../inbox/thread.js';
import { ChatOutbox } from '../../messaging/deliveries/chat-outbox.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { MailFinished, toSingleLine } from '../../platform/mail/mail.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { AS_ATTACHMENTS } from '../../uploads/upload.dto.js';
import { addressPath } from '../addresses/form-address.dto.js';
import { type Field, findText, linesOf, storedFieldsOf } from '../fields.js';
import { toSubmissionDto } from '../submissions/submission.dto.js';
import { type DeliveryPlan, MAIL_FAILED } from './delivery-planner.js';
import { idsOf, type Mailbox } from './recipients.js';
import { CopiesService } from '../../platform/copies/copies.service.js';
import { accountTie, addressTie } from '../../platform/copies/ties.js';
import { Settings } from '../../platform/config/settings.js';
import { recordFailedMail } from '../submissions/submissions.store.js';

/** A chat gets a link for the rest. */
const MAX_CHAT_CHARACTERS = 2_500;

/** What mails and chat messages say of a submission. */
interface Notice {
  subject: string;
  text: string;
  link: string;
}

/** Passes a submission on to the inbox, mailboxes, chats and webhooks. */
@Injectable()
export class SubmissionDelivery {
  constructor(
    private readonly events: EventBus,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    private readonly chats: ChatOutbox,
    private readonly threads: ThreadWriter,
    private readonly copies: CopiesService,
    private readonly settings: Settings,
  ) {
    events.on(
      MailFinished,
      (tx, finished) => finished.error && recordFailedMail(tx, finished, `${MAIL_FAILED} ${finished.error}`),
    );
  }

  /** The caller holds the shared lock on the site's people. */
  async deliver(
    tx: Tx,
    form: Row.Form,
    row: Row.FormSubmission,
    { route, mailboxes, chatIds }: DeliveryPlan,
  ): Promise<void> {
    const files = await tx.upload.findMany({ ...AS_ATTACHMENTS, where: { submissionId: row.id } });
    const fields = storedFieldsOf(row);
    const text = [...linesOf(fields), ...files.map(({ name }) => `File: ${name}`)].join('\n');
    const thread = form.opensThread ? await this.openThread(tx, form, row, fields, text) : null;

    if (mailboxes.length + chatIds.length > 0) {
      const notice = await this.noticeOf(tx, form, row, text);
      await this.mail(tx, row, mailboxes, notice);
      const deliveryIds = await this.sendToChats(tx, form, chatIds, notice);
      await tx.formSubmission.update({ where: rowKey(row), data: { deliveryIds }, select: { id: true } });
    }

    const data = {
      form: { id: form.id, name: form.name },
      submission: toSubmissionDto({ ...row, uploads: files }, thread?.id),
    };
    const routing = { webhookIds: idsOf(route.recipients, 'webhook'), isExclusive: route.replacesDefaults };
    await this.events.publish(
      tx,
      new SiteEventsRaised(
        siteKey(form),
        () => [{ type: 'form.submitted', data, ties: tiesOf(row) }],
        routing,
      ),
    );
  }

  /** Takes back every copy that Copper still holds. */
  async withdraw(
    tx: Tx,
    row: Pick<Row.FormSubmission, 'teamId' | 'siteId' | 'id' | 'deliveryIds'>,
  ): Promise<void> {
    this.copies.withdraw(tx, row, [row.id]);
    await this.chats.cancel(tx, row, row.deliveryIds);
  }

  private openThread(
    tx: Tx,
    form: Row.Form,
    row: Row.FormSubmission,
    fields: Field[],
    text: string,
  ): Promise<Row.Feedback> {
    const gist = findText(fields, /^(?:message|name|e-?mail)$/i) ?? '';
    const subject =
      findText(fields, /^_?subject$/i) ?? `${toSingleLine(form.name)}: ${gist}`.replace(/: $/, '');
    return this.threads.open(tx, form, null, {
      title: titleOf(subject),
      description: firstCharacters(text, MAX_MESSAGE_LENGTH),
      category: 'general',
      email: row.email,
      pageUrl: row.pageUrl,
      source: 'form',
      submissionId: row.id,
    });
  }

  private async noticeOf(tx: Tx, form: Row.Form, row: Row.FormSubmission, text: string): Promise<Notice> {
    const { slug } = await tx.team.findUniqueOrThrow({ where: { id: form.teamId }, select: { slug: true } });
    const link = this.publicUrl.of(`/teams/${slug}/sites/${form.siteId}/forms/${form.id}?open=${row.id}`);
    return { subject: `New submission: ${toSingleLine(form.name)}`, text, link };
  }

  private async mail(
    tx: Tx,
    row: Row.FormSubmission,
    mailboxes: Mailbox[],
    { subject, text, link }: Notice,
  ): Promise<void> {
    for (const { id, email, linkToken } of mailboxes) {
      const unsubscribeUrl = linkToken && this.publicUrl.of(addressPath(linkToken, 'stop'));
      const footer = unsubscribeUrl ? `To stop these mails: ${unsubscribeUrl}` : link;
      const mail = {
        to: email,
        subject,
        text: `${text}\n\n-- \nAnyone can send this form, and write any address in it.\n${footer}\n`,
        replyTo: row.email ?? undefined,
        unsubscribeUrl,
      };
      // The plan has already said so if the mail is only logged.
      const reportsResult = this.settings.env.SMTP_URL !== undefined;
      await this.mailer.send(tx, mail, {
        owner: row,
        ties: [id ?? accountTie(email), ...tiesOf(row)],
        reportsResult,
      });
    }
  }

  /** Gives the ids of the deliveries. */
  private async sendToChats(
    tx: Tx,
    form: Row.Form,
    deviceIds: string[],
    { subject, text, link }: Notice,
  ): Promise<string[]> {
    const excerpt = abbreviate(text, MAX_CHAT_CHARACTERS);
    const chats = await tx.device.findMany({
      where: { ...siteKey(form), id: { in: deviceIds }, endedAt: null },
    });
    const ids = [];
    for (const chat of chats)
      ids.push(...(await this.chats.add(tx, 'form', chat, `${subject}\n\n${excerpt}\n\n${link}`)));
    return ids;
  }
}

const tiesOf = (row: Row.FormSubmission) => (row.email ? [row.id, addressTie(row, row.email)] : [row.id]);
