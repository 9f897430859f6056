import { Injectable } from '@nestjs/common';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { PublicChangelogService } from '../changelog/public-changelog.service.js';
import type { KnownVisit } from '../core/visit.js';
import type { NotificationsDto, ReadDto } from './notification.dto.js';

const MAX_LISTED = 50;

@Injectable()
export class NotificationsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly changelog: PublicChangelogService,
  ) {}

  async list({ portal, visitor }: KnownVisit): Promise<NotificationsDto> {
    const entries = new Map((await this.changelog.list(portal)).map((entry) => [entry.id, entry]));
    const where = {
      teamId: portal.teamId,
      visitorKey: visitor.key,
      OR: [{ entryId: null }, { entryId: { in: [...entries.keys()] } }],
    };
    const rows = await this.db.notification.findMany({
      where,
      include: { feedback: { select: { title: true } } },
      orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
      take: MAX_LISTED,
    });
    const notifications = rows.map(({ id, entryId, feedbackId, feedback, readAt, createdAt }) => {
      const entry = entries.get(entryId ?? '');
      return {
        id,
        type: entry ? 'changelog' : 'feedback',
        title: entry?.title ?? feedback?.title ?? '',
        message: entry ? 'Something that you asked for has shipped.' : `${portal.name} has replied.`,
        link: entry?.url ?? null,
        metadata: { changelog_id: entryId, feedback_id: feedbackId },
        read_at: readAt,
        created_at: createdAt,
      };
    });
    return {
      notifications,
      unreadCount: await this.db.notification.count({ where: { ...where, readAt: null } }),
    };
  }

  async markRead({ portal, visitor }: KnownVisit, id?: string | null): Promise<ReadDto> {
    await this.db.notification.updateMany({
      where: { teamId: portal.teamId, visitorKey: visitor.key, id: id ?? undefined, readAt: null },
      data: { readAt: this.clock.now() },
    });
    return { read: true };
  }
}
