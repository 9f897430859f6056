import { Injectable } from '@nestjs/common';
import { toIsoDay } from '../format/values/calendar.js';
import { overdueAt } from '../inbox/inbox.service.js';
import type { TeamScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { ATTENTION_PERMISSIONS, ATTENTION_TYPES, AttentionDto, AttentionQuery } from './attention.dto.js';
import { countItemsDue } from './overview.store.js';
import { callerAllows } from '../platform/access/permissions.js';

const LISTED_SITES = 5;
const DUE_SOON_DAYS = 7;
const BY_SITE = { by: ['siteId'] as ['siteId'], _count: true } as const;

@Injectable()
export class AttentionService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  async count(scope: TeamScope, { today }: AttentionQuery): Promise<AttentionDto> {
    const { teamId } = scope;
    const counters = this.countersFor(teamId, today ?? toIsoDay(this.clock.now()));
    const waiting: AttentionDto['waiting'] = [];
    // One after another, so that the request takes only one connection.
    for (const type of ATTENTION_TYPES) {
      if (!callerAllows(scope, ATTENTION_PERMISSIONS[type])) continue;
      const sites = (await counters[type]()).map(({ siteId, _count }) => ({ siteId, count: _count }));
      sites.sort((a, b) => b.count - a.count || a.siteId.localeCompare(b.siteId));
      const count = sites.reduce((sum, site) => sum + site.count, 0);
      if (count > 0)
        waiting.push({ type, count, siteCount: sites.length, sites: sites.slice(0, LISTED_SITES) });
    }
    const where = { teamId, suspendedAt: { not: null } };
    const failing = {
      teamId,
      OR: [{ enabled: true, failingSince: { not: null } }, { disabledReason: { not: null } }],
    };
    return {
      waiting,
      suspendedMembers: callerAllows(scope, 'team:own') ? await this.db.membership.count({ where }) : 0,
      suspendedWebhooks: callerAllows(scope, 'webhooks:write') ? await this.db.webhook.count({ where }) : 0,
      failingWebhooks: callerAllows(scope, 'webhooks:read')
        ? await this.db.webhook.count({ where: failing })
        : 0,
    };
  }

  private countersFor(teamId: string, today: string) {
    const { db } = this;
    return {
      unconfirmed_removals: async () => {
        const emptied = await db.integration.findMany({
          where: { teamId, unconfirmedRemovals: { gt: 0 } },
          select: { siteId: true, unconfirmedRemovals: true },
        });
        return emptied.map(({ siteId, unconfirmedRemovals }) => ({ siteId, _count: unconfirmedRemovals }));
      },
      paused_channels: () =>
        db.channel.groupBy({
          ...BY_SITE,
          where: {
            teamId,
            enabled: true,
            OR: [{ pausedReason: { not: null } }, { sendError: { not: null }, sendAt: { not: null } }],
          },
        }),
      overdue_tickets: () =>
        db.feedback.groupBy({ ...BY_SITE, where: { teamId, ...overdueAt(this.clock.now()) } }),
      overdue_items: () => countItemsDue(db, teamId, today, null, -1),
      regressed_issues: () =>
        db.issue.groupBy({ ...BY_SITE, where: { teamId, status: 'regressed', isDev: false } }),
      unanswered_feedback: () =>
        db.feedback.groupBy({ ...BY_SITE, where: { teamId, status: { in: ['new', 'waiting_for_agent'] } } }),
      pending_ideas: () => db.idea.groupBy({ ...BY_SITE, where: { teamId, status: 'pending' } }),
      pending_comments: () => db.comment.groupBy({ ...BY_SITE, where: { teamId, status: 'pending' } }),
      items_due_soon: () => countItemsDue(db, teamId, today, 0, DUE_SOON_DAYS),
      draft_entries: () => db.changelogEntry.groupBy({ ...BY_SITE, where: { teamId, publishedAt: null } }),
      open_issues: () =>
        db.issue.groupBy({ ...BY_SITE, where: { teamId, status: 'open', isDev: false, itemId: null } }),
    };
  }
}
