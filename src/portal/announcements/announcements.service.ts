import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { invalidField, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import {
  type AnnouncementDto,
  type CreateAnnouncementDto,
  toAnnouncementDto,
  type UpdateAnnouncementDto,
} from './announcement.dto.js';

@Injectable()
export class AnnouncementsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly audited: AuditedTransaction,
  ) {}

  async list(scope: SiteScope, query: PageQuery): Promise<Page<AnnouncementDto>> {
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.announcement.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, (row) => toAnnouncementDto(row, this.clock.now()));
  }

  async get(scope: SiteScope, id: string): Promise<AnnouncementDto> {
    return toAnnouncementDto(await find(this.db, scope, id), this.clock.now());
  }

  create(scope: SiteScope, input: CreateAnnouncementDto): Promise<AnnouncementDto> {
    checkWindow(input);
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const row = await tx.announcement.create({
        data: { ...siteKey(scope), ...input, createdAt: now, updatedAt: now },
      });
      await audit('announcement.created', row.id, { title: row.title });
      return toAnnouncementDto(row, now);
    });
  }

  update(
    scope: SiteScope,
    id: string,
    input: UpdateAnnouncementDto,
    check: VersionCheck,
  ): Promise<AnnouncementDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await find(tx, scope, id);
      check(before.version);
      checkWindow({ ...before, ...input });
      const fields = Object.keys(changedFields(before, input));
      if (fields.length === 0) return toAnnouncementDto(before, now);

      const row = await tx.announcement.update({
        where: rowKey(before),
        data: { ...input, ...nextVersion(now) },
      });
      await audit('announcement.updated', id, { title: row.title, fields });
      return toAnnouncementDto(row, now);
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await find(tx, scope, id);
      check(row.version);
      await tx.announcement.delete({ where: rowKey(row) });
      await audit('announcement.deleted', id, { title: row.title });
    });
  }
}

async function find(db: Tx, scope: SiteScope, id: string): Promise<Row.Announcement> {
  return orNotFound(await db.announcement.findFirst({ where: { ...siteKey(scope), id } }), 'announcement');
}

function checkWindow({ startsAt, endsAt }: UpdateAnnouncementDto): void {
  if (startsAt && endsAt && endsAt <= startsAt) throw invalidField('endsAt', 'endsAt must be after startsAt');
}
