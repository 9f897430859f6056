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
import { toSingleLine } from '../platform/mail/mail.js';
import { MailService } from '../platform/mail/mail.service.js';
import { SyncFailed, SyncRecovered } from '../sync/store/outages.js';
import { WebhookDisabled } from '../webhooks/webhook-disabled.js';

const FAILURES_BEFORE_ALERT = 3;

interface Alert {
  subject: string;
  text: string;
  /** The dashboard page to link to, relative to the team's. */
  page: string;
  /** Members who get it although they are not admins. */
  userIds?: string[];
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
      await this.aboutSite(tx, site, 'is not syncing', text);
    });
    events.on(SyncRecovered, async (tx, { site, failures }) => {
      if (failures >= FAILURES_BEFORE_ALERT)
        await this.aboutSite(
          tx,
          site,
          'is syncing again',
          `It has synced, after ${failures} failures in a row.`,
        );
    });
    events.on(ChannelPaused, (tx, { site, name, reason }) => {
      const text = `${reason}\n\nIts messages wait, and are sent once you save working credentials.`;
      return this.aboutSite(tx, site, `cannot send through ${name}`, text, '/messages/channels');
    });
    events.on(TargetsBreached, (tx, event) => this.aboutBreaches(tx, event));
    events.on(IssuesReported, (tx, { site, issues }) => {
      const lines = issues.map(
        ({ status, title }) =>
          `- ${status === 'open' ? 'New' : 'Regressed'}: ${firstCharacters(toSingleLine(title), 100)}`,
      );
      const state = `has ${issues.length === 1 ? 'a new or regressed error' : `${issues.length} new or regressed errors`}`;
      return this.aboutSite(tx, site, state, lines.join('\n'), '/analytics/issues');
    });
    events.on(WebhookDisabled, (tx, { teamId, host, reason }) =>
      this.send(tx, teamId, {
        subject: `The webhook to ${host} is disabled`,
        text: `${reason}\n\nNo new events are kept for it. Mend the receiver, switch the webhook on, and replay what it missed.`,
        page: '/settings/webhooks',
      }),
    );
  }

  private async aboutBreaches(
    tx: Tx,
    { site: { teamId, siteId }, breaches }: TargetsBreached,
  ): Promise<void> {
    const { name, slug } = await tx.site.findFirstOrThrow({ where: { teamId, id: siteId } });
    const lines = breaches.map(
      ({ ticket, target }) =>
        `- #${ticket.number}, ${TARGET_NAMES[target]}: ${firstCharacters(toSingleLine(ticket.title), 100)}`,
    );
    await this.send(tx, teamId, {
      subject: `${toSingleLine(name)} has missed ${lines.length === 1 ? 'a helpdesk target' : `${lines.length} helpdesk targets`}`,
      text: lines.join('\n'),
      page: `/inbox/feedback?site=${slug}&overdue=true`,
      userIds: breaches.flatMap(({ ticket }) => ticket.assigneeId ?? []),
    });
  }

  private async aboutSite(
    tx: Tx,
    { teamId, siteId }: SiteRef,
    state: string,
    text: string,
    page = '/sync',
  ): Promise<void> {
    const { name, slug } = await tx.site.findFirstOrThrow({ where: { teamId, id: siteId } });
    await this.send(tx, teamId, {
      subject: `${toSingleLine(name)} ${state}`,
      text,
      page: `${page}?site=${slug}`,
    });
  }

  private async send(tx: Tx, teamId: string, { subject, text, page, userIds = [] }: Alert): Promise<void> {
    const where = {
      teamId,
      receivesAlerts: true,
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
        { teamId },
      );
    }
  }
}
