import { Injectable } from '@nestjs/common';
import { newKey } from '../../api-keys/key-authenticator.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { monthOf } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { AuditEvent, changedFields } from '../../platform/events/audit-event.js';
import {
  mapPage,
  NEWEST_FIRST,
  OLDEST_FIRST,
  type Page,
  pageBy,
  type PageQuery,
} from '../../platform/http/pagination.js';
import { notFound, orNotFound } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import { lockAnalytics } from '../analytics.store.js';
import { RetentionService } from '../settings/retention.service.js';
import type {
  AppDto,
  AppKeyDto,
  CreateAppDto,
  CreateAppKeyDto,
  NewAppKeyDto,
  UpdateAppDto,
} from './app.dto.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { TeamTakenOver } from '../../teams/team-events.js';

const MAX_APPS = 50;
const MAX_KEYS = 200;
const KEY_FIELDS = { id: true, type: true, prefix: true, lastUsedAt: true, createdAt: true } as const;

export const findApp = async (db: Tx, site: SiteRef, id: string): Promise<Row.App> =>
  orNotFound(await db.app.findFirst({ where: { ...siteKey(site), id } }), 'app');

@Injectable()
export class AppsService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly publicUrl: PublicUrlService,
    private readonly retention: RetentionService,
    events: EventBus,
  ) {
    // The other keys are public, and are built into apps that people have installed.
    events.on(TeamTakenOver, async (tx, { scope }) => {
      const where = {
        teamId: scope.teamId,
        OR: [{ type: 'import' as const }, { app: { platform: 'backend' as const } }],
      };
      for (const { id, siteId } of await tx.appKey.findMany({ where }))
        await events.publish(tx, new AuditEvent({ ...scope, siteId }, 'app_key.revoked', id));
      await tx.appKey.deleteMany({ where });
    });
  }

  async list(scope: SiteScope, query: PageQuery): Promise<Page<AppDto>> {
    const rows = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.app.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, (row) => this.present(row));
  }

  async get(scope: SiteScope, id: string): Promise<AppDto> {
    return this.present(await findApp(this.db, scope, id));
  }

  create(scope: SiteScope, input: CreateAppDto): Promise<AppDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const site = siteKey(scope);
      checkSiteLimit(await tx.app.count({ where: site }), MAX_APPS, 'apps');
      const state = { ...site, lastWriteAt: now, month: new Date(monthOf(now)) };
      await tx.analyticsState.createMany({ data: state, skipDuplicates: true });
      const row = await tx.app.create({ data: { ...site, ...input, createdAt: now, updatedAt: now } });
      await audit('app.created', row.id, { name: row.name, platform: row.platform });
      return this.present(row);
    });
  }

  update(scope: SiteScope, id: string, input: UpdateAppDto, check: VersionCheck): Promise<AppDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await findApp(tx, scope, id);
      check(before.version);
      await audit('app.updated', id, { changes: changedFields(before, input) });
      return this.present(
        await tx.app.update({ where: rowKey(before), data: { ...input, ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const row = await findApp(tx, scope, id);
      check(row.version);
      await lockAnalytics(tx, scope, now);
      // The trigger on apps would delete the events too, but would leave them in the rollups.
      let afterId: string | null = null;
      do ({ lastId: afterId } = await this.retention.deleteOldest(tx, scope, { appId: id, afterId }));
      while (afterId !== null);
      await tx.app.delete({ where: rowKey(row) });
      await audit('app.deleted', id, { name: row.name });
    });
  }

  async listKeys(scope: SiteScope, appId: string, query: PageQuery): Promise<Page<AppKeyDto>> {
    await findApp(this.db, scope, appId);
    return pageBy(NEWEST_FIRST, query, (page) =>
      this.db.appKey.findMany({
        ...page,
        select: KEY_FIELDS,
        where: { ...page.where, ...siteKey(scope), appId },
      }),
    );
  }

  createKey(scope: SiteScope, appId: string, { type }: CreateAppKeyDto): Promise<NewAppKeyDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const { name } = await findApp(tx, scope, appId);
      checkSiteLimit(await tx.appKey.count({ where: siteKey(scope) }), MAX_KEYS, 'app keys');
      const { key, ...stored } = newKey(`owl_${type}_`);
      const row = await tx.appKey.create({
        data: { ...siteKey(scope), appId, type, ...stored, createdAt: now },
        select: KEY_FIELDS,
      });
      await audit('app_key.created', row.id, { name, type });
      return { ...row, key };
    });
  }

  revokeKey(scope: SiteScope, id: string): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const { count } = await tx.appKey.deleteMany({ where: { ...siteKey(scope), id } });
      if (count === 0) throw notFound('key');
      await audit('app_key.revoked', id);
    });
  }

  private present({ id, name, platform, bundleId, version, createdAt }: Row.App): AppDto {
    return { id, name, platform, bundleId, endpoint: this.publicUrl.of(''), version, createdAt };
  }
}
