import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Prisma, type Tx } from '../../platform/database/database.js';
import { asJson, rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { ContentService } from '../content/content.service.js';
import type { MessageBodyDto } from '../messages/message.dto.js';
import { readRecipients } from '../messages/recipients.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { loadMessagingSettings } from '../settings/messaging-settings.dto.js';
import { nextRunOf } from './schedule-runner.js';
import {
  type CreateScheduleDto,
  type ScheduleDto,
  toScheduleDto,
  type UpdateScheduleDto,
} from './schedule.dto.js';

const MAX_SCHEDULES = 50;
const MAX_PAGE = 20;

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(await db.messageSchedule.findFirst({ where: { ...siteKey(site), id } }), 'recurring message');

@Injectable()
export class SchedulesService {
  constructor(
    private readonly db: Database,
    private readonly transaction: MessagingTransaction,
    private readonly content: ContentService,
  ) {}

  async list(scope: SiteScope, { cursor, limit }: PageQuery): Promise<Page<ScheduleDto>> {
    const rows = await pageBy(NEWEST_FIRST, { cursor, limit: Math.min(limit, MAX_PAGE) }, (page) =>
      this.db.messageSchedule.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, toScheduleDto);
  }

  async get(scope: SiteScope, id: string): Promise<ScheduleDto> {
    return toScheduleDto(await find(this.db, scope, id));
  }

  async create(scope: SiteScope, input: CreateScheduleDto): Promise<ScheduleDto> {
    const message = await this.checked(scope, input.message);
    const { timeZone } = await loadMessagingSettings(this.db, scope);
    const fields = { every: 1, enabled: true, endsAt: null, timeZone, ...input, message };
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      checkSiteLimit(
        await tx.messageSchedule.count({ where: siteKey(scope) }),
        MAX_SCHEDULES,
        'recurring messages',
      );
      const row = await tx.messageSchedule.create({
        data: {
          ...siteKey(scope),
          ...fields,
          nextRunAt: nextRunOf(fields, now),
          createdAt: now,
          updatedAt: now,
        },
      });
      await audit('schedule.created', row.id, { name: row.name });
      return toScheduleDto(row);
    });
  }

  async update(
    scope: SiteScope,
    id: string,
    { message: body, ...fields }: UpdateScheduleDto,
    check: VersionCheck,
  ): Promise<ScheduleDto> {
    const stored = toScheduleDto(await find(this.db, scope, id));
    const message = body && (await this.checked(scope, body, stored.message));
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const before = await find(tx, scope, id);
      check(before.version);
      // A new wording must not skip a run that is due just now.
      const { name, ...timing } = changedFields(before, fields);
      const nextRunAt = Object.keys(timing).length > 0 ? nextRunOf({ ...before, ...fields }, now) : undefined;
      const row = await tx.messageSchedule.update({
        where: rowKey(before),
        data: { ...fields, message, nextRunAt, ...nextVersion(now) },
      });
      await audit('schedule.updated', id, { name: row.name });
      return toScheduleDto(row);
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.transaction.audited(scope, async ({ tx, audit }) => {
      const row = await find(tx, scope, id);
      check(row.version);
      await tx.messageSchedule.delete({ where: rowKey(row) });
      await audit('schedule.deleted', id, { name: row.name });
    });
  }

  private async checked(
    site: SiteScope,
    message: MessageBodyDto,
    stored?: MessageBodyDto,
  ): Promise<Prisma.InputJsonValue> {
    const to = await readRecipients(this.db, site, message, { path: 'message.', mayBeOff: stored?.channels });
    await this.content.accept(this.db, site, message, 'message.');
    return asJson({ ...message, to });
  }
}
