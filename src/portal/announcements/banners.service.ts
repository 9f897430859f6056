import { Injectable } from '@nestjs/common';
import { ActivityService } from '../../people/activity/activity.service.js';
import { isUuid } from '../../platform/access/reference.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { Output } from '../../platform/http/output.js';
import { Problem } from '../../platform/http/problem.js';
import { PublicTransaction } from '../core/public-transaction.js';
import type { Visit } from '../core/visit.js';
import { ANNOUNCEMENT_TYPES, type AnnouncementType } from './announcement.dto.js';

const MAX_SHOWN = 50;
const COLORS = { info: '#1f5aa6', warning: '#d97706', success: '#1c6b3f', error: '#ad2525' };

export class BannerDto {
  @Output.id() id!: string;
  @Output.text() title!: string;
  @Output.text() message!: string;
  @Output.oneOf(ANNOUNCEMENT_TYPES) type!: AnnouncementType;
  @Output.text() banner_color!: string;
  @Output.boolean() is_dismissible!: boolean;
  @Output.integer() priority!: number;
  @Output.instant({ nullable: true }) starts_at!: Date | null;
  @Output.instant({ nullable: true }) ends_at!: Date | null;
}

export class DismissedDto {
  @Output.boolean() dismissed!: boolean;
}

/** Announcements as the public sees them. */
@Injectable()
export class BannersService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly asVisitor: PublicTransaction,
    activity: ActivityService,
  ) {
    activity.register({
      type: 'dismissal',
      permission: 'announcements:read',
      from: 'announcement_dismissals own JOIN announcements ON (announcements.team_id, id) = (own.team_id, announcement_id)',
      columns: { id: 'id', title: 'title' },
    });
  }

  async active({ portal, person }: Visit): Promise<BannerDto[]> {
    const now = this.clock.now();
    const rows = await this.db.announcement.findMany({
      where: {
        ...siteKey(portal),
        enabled: true,
        AND: [
          { OR: [{ startsAt: null }, { startsAt: { lte: now } }] },
          { OR: [{ endsAt: null }, { endsAt: { gt: now } }] },
          person ? { OR: [{ dismissible: false }, { dismissals: { none: { personId: person.id } } }] } : {},
        ],
      },
      orderBy: [{ priority: 'desc' }, { id: 'desc' }],
      take: MAX_SHOWN,
    });
    return rows.map((row) => ({
      id: row.id,
      title: row.title,
      message: row.message,
      type: row.type,
      banner_color: row.bannerColor ?? COLORS[row.type],
      is_dismissible: row.dismissible,
      priority: row.priority,
      starts_at: row.startsAt,
      ends_at: row.endsAt,
    }));
  }

  async dismiss(visit: Visit, id: string): Promise<DismissedDto> {
    const { portal } = visit;
    const row = isUuid(id) && (await this.db.announcement.findFirst({ where: { ...siteKey(portal), id } }));
    if (!row) throw new Problem(404, 'not_found', 'Announcement not found');
    if (!row.dismissible) throw new Problem(400, 'not_dismissible', 'This announcement cannot be dismissed');
    await this.asVisitor.run(visit, ({ tx, person }) =>
      tx.announcementDismissal.createMany({
        data: { teamId: row.teamId, announcementId: row.id, personId: person.id },
        skipDuplicates: true,
      }),
    );
    return { dismissed: true };
  }
}
