import { Injectable } from '@nestjs/common';
import { firstCharacters } from '../../format/text/characters.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { addMs, Clock, MINUTE } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { advisoryLock } from '../../platform/database/sql.js';
import type { JobResult } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { bullet, type Mail, toSingleLine } from '../../platform/mail/mail.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { senderOf } from '../inbox.feature.js';
import { loadEntries } from './inbox-entries.service.js';
import type { InboxEntryDto, InboxEntryType, InboxMailDto } from './inbox-entry.dto.js';
import { accountTie, TiedText, idsIn } from '../../platform/copies/ties.js';
import { ACTIVE_MEMBER } from '../../teams/members/active-member.js';

/** The first entry is mailed at once. Those that follow within this time share a mail, so a flood cannot fill a mailbox. */
const MIN_INTERVAL = 5 * MINUTE;
const MAX_LISTED = 30;

const VERBS: Record<InboxEntryType, string> = {
  feedback: 'sent feedback',
  reply: 'replied',
  idea: 'proposed an idea',
  comment: 'commented',
};

const headline = ({ author, type, title }: InboxEntryDto) =>
  toSingleLine(`${senderOf(author)} ${VERBS[type]}: ${title}`);

function pageOf({ siteId, feedbackId, ideaId, itemId }: InboxEntryDto): string {
  if (feedbackId) return `/inbox/feedback?open=${siteId}/${feedbackId}`;
  return ideaId ? `/sites/${siteId}/ideas/${ideaId}` : `/sites/${siteId}/items/${itemId}`;
}

const membershipKey = ({ teamId, actor }: TeamScope) => ({ teamId_userId: { teamId, userId: actor.id } });

/** Mails new entries of the inbox to the members who have asked for that. */
@Injectable()
export class InboxMailer {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'inbox-mail',
      table: { name: 'inbox_entries', dueColumn: 'mail_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      run: ({ teamId }) => db.transaction((tx) => this.mailWaiting(tx, teamId)),
    });
  }

  async getChoice(scope: TeamScope): Promise<InboxMailDto> {
    return { types: (await this.db.membership.findUniqueOrThrow({ where: membershipKey(scope) })).inboxMail };
  }

  setChoice(scope: TeamScope, input: InboxMailDto): Promise<InboxMailDto> {
    const types = [...new Set(input.types)];
    return this.db.transaction(async (tx) => {
      await tx.membership.update({ where: membershipKey(scope), data: { inboxMail: types } });
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'member.inbox_mail_changed', scope.actor.id, { types }),
      );
      return { types };
    });
  }

  private async mailWaiting(tx: Tx, teamId: string): Promise<JobResult | undefined> {
    await advisoryLock(tx, `inbox mail:${teamId}`);
    const now = this.clock.now();
    const { _max } = await tx.inboxEntry.aggregate({ where: { teamId }, _max: { mailedAt: true } });
    const nextTurn = _max.mailedAt && addMs(_max.mailedAt, MIN_INTERVAL);
    if (nextTurn && nextTurn > now) return { postponeUntil: nextTurn };

    const taken = await tx.inboxEntry.updateManyAndReturn({
      where: { teamId, mailAt: { not: null } },
      data: { mailAt: null, mailedAt: now },
      select: { id: true, type: true, unread: true },
    });
    const members = await tx.membership.findMany({
      where: { teamId, inboxMail: { isEmpty: false }, ...ACTIVE_MEMBER },
      include: { user: true, team: true },
    });
    for (const { inboxMail, user, team } of members) {
      const ids = taken.filter(({ type, unread }) => unread && inboxMail.includes(type)).map(({ id }) => id);
      if (ids.length === 0) continue;
      const entries = await loadEntries(tx, {
        where: { teamId, id: { in: ids.sort().slice(0, MAX_LISTED) } },
        orderBy: { id: 'asc' },
      });
      const { quotes, ...mail } = this.compose(team, entries, ids.length);
      await this.mailer.send(
        tx,
        { to: user.email, ...mail },
        { owner: { teamId }, ties: [accountTie(user.email)], quotes },
      );
    }
    return undefined;
  }

  private compose(
    team: Row.Team,
    entries: InboxEntryDto[],
    count: number,
  ): Omit<Mail, 'to'> & { quotes: TiedText[] } {
    const link = (path: string) => this.publicUrl.of(`/teams/${team.slug}${path}`);
    const quotes = entries.map((entry) => ({
      text: bullet(headline(entry), entry.excerpt, link(pageOf(entry))),
      ties: idsIn(JSON.stringify(entry)),
    }));
    const paragraphs = quotes.map(({ text }) => text);
    if (count > entries.length) paragraphs.push(`And ${count - entries.length} more: ${link('/inbox')}`);
    const [first] = entries;
    return {
      quotes,
      subject:
        first && count === 1
          ? firstCharacters(headline(first), 150)
          : `${count} new in the inbox of ${toSingleLine(team.name)}`,
      text: `${paragraphs.join('\n\n')}\n\nTo choose which of these mails you get: ${link('/inbox')}\n`,
    };
  }
}
