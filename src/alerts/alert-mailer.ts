import { Injectable } from '@nestjs/common';
import { IssuesReported } from '../analytics/errors/issue-reporter.js';
import { firstCharacters } from '../format/text/characters.js';
import { TargetsBreached } from '../inbox/helpdesk/breach-watcher.js';
import { TARGET_NAMES } from '../inbox/helpdesk/target-names.js';
import { ChannelPaused } from '../messaging/messaging-events.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { EventBus } from '../platform/events/event-bus.js';
import { PublicUrlService } from '../platform/http/public-url.service.js';
import { bullet, toSingleLine } from '../platform/mail/mail.js';
import { MailService } from '../platform/mail/mail.service.js';
import { SyncFailed, SyncRecovered } from '../sync/store/outages.js';
import { WebhookDisabled } from '../webhooks/webhook-disabled.js';
import { authorTiesOf } from '../inbox/thread.js';
import { TiedText, accountTie } from '../platform/copies/ties.js';
import { ACTIVE_MEMBER } from '../teams/members/active-member.js';

const FAILURES_BEFORE_ALERT = 3;

interface Alert {
  subject: string;
  text: string;
  /** The dashboard page to link to, relative to the team's. */
  page: string;
  /** Members who get it although they are not admins. */
  userIds?: string[];
  /** The lines of the text that quote someone. */
  quotes?: TiedText[];
}

/** Mails a team's owners and admins about failing syncs, disabled webhooks, paused channels, missed targets and errors in apps. */
@Injectable()
export class AlertMailer {
  constructor(
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    events: EventBus,
  ) {
    events.on(SyncFailed, async (tx, { site, failures, message }) => {
      if (failures !== FAILURES_BEFORE_ALERT) return;
      const text = `Its last ${failures} syncs have failed.\n\n${message}\n\nCopper keeps serving its last good data, keeps trying, and will write once more when it works again.`;
      await this.aboutSite(tx, site, 'is not syncing', { text, page: '/sync' });
    });
    events.on(SyncRecovered, async (tx, { site, failures }) => {
      if (failures >= FAILURES_BEFORE_ALERT)
        await this.aboutSite(tx, site, 'is syncing again', {
          text: `It has synced, after ${failures} failures in a row.`,
          page: '/sync',
        });
    });
    events.on(ChannelPaused, (tx, { site, name, reason }) => {
      const text = `${reason}\n\nIts messages wait, and are sent once you save working credentials.`;
      return this.aboutSite(tx, site, `cannot send through ${name}`, { text, page: '/messages/channels' });
    });
    events.on(TargetsBreached, (tx, event) => this.aboutBreaches(tx, event));
    events.on(IssuesReported, (tx, { site, issues }) => {
      const quotes = issues.map(({ id, status, title }) => ({
        text: bullet(`${status === 'open' ? 'New' : 'Regressed'}: ${firstCharacters(title, 100)}`),
        ties: [id],
      }));
      const state = `has ${issues.length === 1 ? 'a new or regressed error' : `${issues.length} new or regressed errors`}`;
      return this.aboutSite(tx, site, state, { ...listOf(quotes), page: '/analytics/issues' });
    });
    events.on(WebhookDisabled, (tx, { teamId, host, reason }) =>
      this.send(
        tx,
        { teamId },
        {
          subject: `The webhook to ${host} is disabled`,
          text: `${reason}\n\nNo new events are kept for it. Mend the receiver, switch the webhook on, and replay what it missed.`,
          page: '/settings/webhooks',
        },
      ),
    );
  }

  private aboutBreaches(tx: Tx, { site, breaches }: TargetsBreached): Promise<void> {
    const quotes = breaches.map(({ ticket, target }) => ({
      text: bullet(`#${ticket.number}, ${TARGET_NAMES[target]}: ${firstCharacters(ticket.title, 100)}`),
      ties: [ticket.id, ...authorTiesOf(ticket)],
    }));
    return this.aboutSite(
      tx,
      site,
      `has missed ${quotes.length === 1 ? 'a helpdesk target' : `${quotes.length} helpdesk targets`}`,
      {
        ...listOf(quotes),
        page: '/inbox/feedback',
        userIds: breaches.flatMap(({ ticket }) => ticket.assigneeId ?? []),
      },
      '&overdue=true',
    );
  }

  private async aboutSite(
    tx: Tx,
    site: SiteRef,
    state: string,
    alert: Omit<Alert, 'subject'>,
    filters = '',
  ): Promise<void> {
    const { name, slug } = await tx.site.findFirstOrThrow({
      where: { teamId: site.teamId, id: site.siteId },
    });
    await this.send(tx, site, {
      ...alert,
      subject: `${toSingleLine(name)} ${state}`,
      page: `${alert.page}?site=${slug}${filters}`,
    });
  }

  private async send(
    tx: Tx,
    owner: { teamId: string; siteId?: string },
    { subject, text, page, userIds = [], quotes }: Alert,
  ): Promise<void> {
    const where = {
      teamId: owner.teamId,
      receivesAlerts: true,
      ...ACTIVE_MEMBER,
      OR: [{ role: { in: ['owner' as const, 'admin' as const] } }, { userId: { in: userIds } }],
    };
    for (const { user, team } of await tx.membership.findMany({
      where,
      include: { user: true, team: true },
    })) {
      const link = (path: string) => this.publicUrl.of(`/teams/${team.slug}${path}`);
      const footer = `You get this as a member of "${toSingleLine(team.name)}". To stop these mails: ${link('/settings/account')}`;
      await this.mailer.send(
        tx,
        {
          to: user.email,
          subject,
          text: `${subject}.\n\n${text}\n\n${link(page)}\n\n${footer}\n`,
        },
        { owner, ties: [accountTie(user.email)], quotes },
      );
    }
  }
}

const listOf = (quotes: TiedText[]) => ({ quotes, text: quotes.map(({ text }) => text).join('\n') });
