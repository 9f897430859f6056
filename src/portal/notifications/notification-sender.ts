import { Injectable } from '@nestjs/common';
import { LIMITS } from '../../format/limits.js';
import { firstCharacters } from '../../format/text/characters.js';
import { lockPeopleShared } from '../../people/people.store.js';
import { getPerson, type Person, WITHOUT_SEARCH_COLUMNS } from '../../people/person.js';
import { addMs, Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { advisoryLock } from '../../platform/database/sql.js';
import type { Job, JobResult } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { newToken } from '../../platform/ids.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { bullet, type Mail, toSingleLine } from '../../platform/mail/mail.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { type PortalState, PortalStateService } from '../core/portal-state.service.js';
import { NotificationMessenger } from './notification-messenger.js';
import { onlyNews, quotedTextOf } from './notification-news.js';
import { NotificationsService } from './notifications.service.js';
import { describeNotification, type ShownNotification } from './shown-notification.js';
import { mayBeTold } from '../../publishing/admission.store.js';
import { lockMessaging } from '../../messaging/messaging-transaction.js';

/** As many as a sync can cause for one person. */
const MAX_PER_MESSAGE = LIMITS.items;
const MAX_LISTED = 40;

/** Sends people their notifications, to a device or by mail. All that wait for one person share a message, as do those from one sync. */
@Injectable()
export class NotificationSender {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly limits: RateLimitService,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    private readonly portals: PortalStateService,
    private readonly notifications: NotificationsService,
    private readonly messenger: NotificationMessenger,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'notification',
      table: { name: 'notifications', dueColumn: 'send_at' },
      concurrency: 4,
      teamConcurrency: 2,
      leaseMs: MINUTE,
      run: (job) => this.sendWaiting(job),
    });
  }

  private async sendWaiting({ teamId, id }: Job): Promise<JobResult | undefined> {
    const waiting = { sendAt: { not: null } };
    const due = await this.db.notification.findFirst({
      where: { teamId, id, ...waiting },
      select: { person: { omit: WITHOUT_SEARCH_COLUMNS } },
    });
    if (!due) return undefined;
    const { person } = due;
    const rows = await this.db.notification.findMany({
      where: { personId: person.id, ...waiting },
      select: { id: true, deliveryId: true },
      take: MAX_PER_MESSAGE,
    });
    const taken = { teamId, id: { in: rows.map((row) => row.id) } };

    // Everything is checked now, and not when the notification was written, because the team may have hidden it since.
    const portal = await this.portals.ofSite(person);
    const to = person.emailVerifiedAt && person.receivesMail && person.email;
    // What has already failed on the person's devices is only mailed.
    const route = rows.every(({ deliveryId }) => !deliveryId)
      ? await this.messenger.routeFor(person, !!to)
      : null;
    const isReachable = portal && (to || route) && mayBeTold(portal, person);
    const shown = await onlyNews(
      this.db,
      person,
      isReachable ? await this.notifications.load(portal, person, taken) : [],
    );
    const seconds =
      shown.length > 0 && !route ? await this.limits.secondsToWait('notificationMailsByTeam', teamId) : 0;
    if (seconds > 0) return { postponeUntil: addMs(this.clock.now(), seconds * SECOND) };

    await this.db.transaction(async (tx) => {
      await lockPeopleShared(tx, person);
      await advisoryLock(tx, `person:${person.id}`);
      if (route) await lockMessaging(tx, person);
      // Another job has sent some of them meanwhile. Whatever is left stays due.
      if (
        (await tx.notification.count({ where: { ...taken, ...waiting, personId: person.id } })) < rows.length
      )
        return;
      // An edit of the quoted text locks these rows. Updating them first means that the message has the edited text.
      await tx.notification.updateMany({ where: taken, data: { sendAt: null, deliveryId: null } });
      if (!portal || shown.length === 0) return;
      const data = route
        ? { deliveryId: await this.messenger.send(tx, portal, person, route, shown) }
        : to && { mailId: await this.mail(tx, portal, person, to, shown) };
      if (data)
        await tx.notification.updateMany({
          where: { teamId, id: { in: shown.map((each) => each.id) } },
          data: { ...data, sendError: null },
        });
    });
    return undefined;
  }

  private async mail(
    tx: Tx,
    portal: PortalState,
    person: Person,
    to: string,
    shown: ShownNotification[],
  ): Promise<string> {
    const priority = shown.some(({ type }) => type === 'feedback') ? 'normal' : 'bulk';
    const mail = { to, ...(await this.compose(tx, portal, person, shown)) };
    return this.mailer.send(tx, mail, { owner: person, ties: [person.id], priority, reportsResult: true });
  }

  private async compose(
    tx: Tx,
    portal: PortalState,
    person: Person,
    all: ShownNotification[],
  ): Promise<Omit<Mail, 'to'>> {
    const t = translatorFor(person.language);
    const name = toSingleLine(portal.name);
    const paragraphs = [];
    for (const shown of all.slice(0, MAX_LISTED)) {
      const quoted = await quotedTextOf(tx, portal, shown);
      paragraphs.push(
        bullet(shown.title, describeNotification(t, portal, shown), quoted, portal.url + shown.path),
      );
    }
    if (all.length > MAX_LISTED) paragraphs.push(t('mail.more', { count: all.length - MAX_LISTED }));

    const unsubscribeUrl = this.publicUrl.of(`/unsubscribe?token=${await unsubscribeTokenOf(tx, person)}`);
    const [first] = all;
    return {
      subject:
        first && all.length === 1
          ? `${name}: ${firstCharacters(toSingleLine(first.title), 150)}`
          : t('notificationMail.subject', { name, count: all.length }),
      text: `${paragraphs.join('\n\n')}\n\n\n${t('notificationMail.reason', { name })}\n${t('unsubscribe.button')}: ${unsubscribeUrl}\n`,
      unsubscribeUrl,
    };
  }
}

async function unsubscribeTokenOf(tx: Tx, person: Person): Promise<string | null> {
  if (person.unsubscribeToken) return person.unsubscribeToken;
  const { teamId, id } = person;
  await tx.person.updateMany({
    where: { teamId, id, unsubscribeToken: null },
    data: { unsubscribeToken: newToken() },
  });
  return (await getPerson(tx, person, id)).unsubscribeToken;
}
