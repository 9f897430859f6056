import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Row } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { findMailboxes, idsOf, type Mailbox } from './recipients.js';
import type { Route } from './rules.js';

const WARNINGS = {
  member:
    'A member was not mailed, because they have not verified their address or are no longer active in the team.',
  address: 'An address was not mailed, because it has not confirmed, has stopped these mails or was deleted.',
  mailLimit: "It was not mailed to everyone, because the team's forms have sent too many mails today.",
  mailLogged: 'No mail was sent, because this server has no SMTP_URL. The mail was only written to its log.',
  chat: 'A chat was not told, because it has unsubscribed, has blocked the bot or was deleted.',
  bot: 'The message to a chat could not be sent at once, because its bot was switched off or paused.',
  webhook: 'A webhook was not called, because it has failed for too long or was deleted.',
  pausedWebhook: 'A webhook could not be called at once, because it was switched off.',
};

/** The mail server's answer follows it. */
export const MAIL_FAILED = 'The mail server has not accepted a mail about it.';

export const isDeliveryWarning = (warning: string): boolean =>
  Object.values(WARNINGS).includes(warning) || warning.startsWith(MAIL_FAILED);

export interface DeliveryPlan {
  route: Route;
  mailboxes: Mailbox[];
  chatIds: string[];
  /** How many mailboxes, chats, webhooks and inboxes get it. */
  recipientCount: number;
  /** Why some recipients do not get it. */
  warnings: string[];
}

/** Finds out which recipients a submission can reach, and why not the others. */
@Injectable()
export class DeliveryPlanner {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly limits: RateLimitService,
  ) {}

  /** It counts mails against the team's limit, so call it outside a transaction. */
  async plan(form: Row.Form, route: Route): Promise<DeliveryPlan> {
    const mail = await this.planMail(form, route);
    const chats = await this.planChats(form, route);
    const webhooks = await this.planWebhooks(form, route);
    const parts = [mail, chats, webhooks];
    return {
      route,
      mailboxes: mail.mailboxes,
      chatIds: chats.ids,
      recipientCount: parts.reduce((sum, { count }) => sum + count, Number(form.opensThread)),
      warnings: parts.flatMap(({ warnings }) => warnings).filter((warning) => warning !== false),
    };
  }

  private async planMail(form: Row.Form, { recipients }: Route) {
    const found = await findMailboxes(this.db, form, recipients);
    const waits = await Promise.all(
      found.mailboxes.map(() => this.limits.secondsToWait('submissionMailsByTeam', form.teamId)),
    );
    const mailboxes = found.mailboxes.filter((_, index) => waits[index] === 0);
    const isOnlyLogged = this.settings.env.SMTP_URL === undefined;
    return {
      mailboxes,
      count: isOnlyLogged ? 0 : mailboxes.length,
      warnings: [
        found.lacksMember && WARNINGS.member,
        found.lacksAddress && WARNINGS.address,
        mailboxes.length < found.mailboxes.length && WARNINGS.mailLimit,
        mailboxes.length > 0 && isOnlyLogged && WARNINGS.mailLogged,
      ],
    };
  }

  private async planChats(form: Row.Form, { recipients }: Route) {
    const named = idsOf(recipients, 'chat');
    if (named.length === 0) return { ids: [], count: 0, warnings: [] };
    const devices = await this.db.device.findMany({
      where: { ...siteKey(form), id: { in: named }, endedAt: null },
    });
    const bots = await this.db.channel.findMany({
      where: { ...siteKey(form), kind: { in: devices.map(({ channel }) => channel) } },
      select: { kind: true, enabled: true, pausedReason: true },
    });
    const ids = devices
      .filter(({ channel }) => bots.some(({ kind }) => kind === channel))
      .map(({ id }) => id);
    return {
      ids,
      count: ids.length,
      warnings: [
        ids.length < named.length && WARNINGS.chat,
        bots.some(({ enabled, pausedReason }) => !enabled || pausedReason !== null) && WARNINGS.bot,
      ],
    };
  }

  private async planWebhooks({ teamId, siteId }: Row.Form, { recipients, replacesDefaults }: Route) {
    const named = idsOf(recipients, 'webhook');
    const active = await this.db.webhook.findMany({
      where: { teamId, OR: [{ siteId }, { siteId: null }], disabledReason: null },
      select: { id: true, events: true, enabled: true },
    });
    const called = active.filter(
      ({ id, events }) => named.includes(id) || (!replacesDefaults && events.includes('form.submitted')),
    );
    return {
      count: called.length,
      warnings: [
        named.some((id) => !called.some((webhook) => webhook.id === id)) && WARNINGS.webhook,
        called.some(({ enabled }) => !enabled) && WARNINGS.pausedWebhook,
      ],
    };
  }
}
