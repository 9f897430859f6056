import { Injectable } from '@nestjs/common';
import { idOrNobody, type Person } from '../../people/person.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Prisma } from '../../platform/database/database.js';
import { PublicChangelogService } from '../changelog/public-changelog.service.js';
import type { PortalState } from '../core/portal-state.service.js';
import { VisibleItemsService } from '../core/visible-items.service.js';
import type { Visit } from '../core/visit.js';
import type { NotificationType, ReadDto } from './notification.dto.js';
import { type ShownNotification, toShown, WITH_SUBJECTS } from './shown-notification.js';

const MAX_LISTED = 50;
/** How far back the list and its count look. Some of these may be about hidden things. */
const MAX_READ = 500;

export interface NotificationList {
  notifications: ShownNotification[];
  unreadCount: number;
}

@Injectable()
export class NotificationsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly visibleItems: VisibleItemsService,
    private readonly changelog: PublicChangelogService,
  ) {}

  async list({ portal, person }: Visit, types?: NotificationType[]): Promise<NotificationList> {
    if (!person) return { notifications: [], unreadCount: 0 };
    const shown = await this.load(portal, person, { type: { in: types } }, MAX_READ);
    return {
      notifications: shown.slice(0, MAX_LISTED),
      unreadCount: shown.filter(({ readAt }) => !readAt).length,
    };
  }

  /** Newest first, without those that the person may no longer see. */
  async load(
    portal: PortalState,
    person: Person,
    where: Prisma.NotificationWhereInput,
    take?: number,
  ): Promise<ShownNotification[]> {
    const rows = await this.db.notification.findMany({
      where: { ...where, personId: person.id },
      include: WITH_SUBJECTS,
      orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
      take,
    });
    if (rows.length === 0) return [];
    const entries = new Map((await this.changelog.list(portal)).map((entry) => [entry.id, entry]));
    const content = { portal, entries, items: await this.visibleItems.of(portal) };
    return rows.flatMap((row) => toShown(content, person, row));
  }

  async markRead({ person }: Visit, id?: string | null): Promise<ReadDto> {
    await this.db.notification.updateMany({
      where: { personId: idOrNobody(person), id: id ?? undefined, readAt: null },
      data: { readAt: this.clock.now() },
    });
    return { read: true };
  }
}
