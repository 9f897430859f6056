import { Injectable } from '@nestjs/common';
import type { TeamScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { advisoryLock, rowKey } from '../../platform/database/sql.js';
import { AuditEvent, changedFields } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { mapPage, OLDEST_FIRST, pageBy, PageQuery, type Page } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { CreateSavedViewDto, SavedViewDto, toSavedViewDto, UpdateSavedViewDto } from './saved-view.dto.js';

@Injectable()
export class SavedViewsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly quotas: QuotaService,
  ) {}

  async list({ teamId }: TeamScope, query: PageQuery): Promise<Page<SavedViewDto>> {
    const views = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.savedView.findMany({ ...page, where: { ...page.where, teamId } }),
    );
    return mapPage(views, toSavedViewDto);
  }

  create(scope: TeamScope, input: CreateSavedViewDto): Promise<SavedViewDto> {
    return this.db.teamTransaction(scope, async (tx) => {
      await this.quotas.checkQuota(tx, scope.teamId, 'savedViews');
      const now = this.clock.now();
      const view = await tx.savedView.create({
        data: { teamId: scope.teamId, ...input, createdAt: now, updatedAt: now },
      });
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'saved_view.created', view.id, { name: view.name }),
      );
      return toSavedViewDto(view);
    });
  }

  update(
    scope: TeamScope,
    id: string,
    input: UpdateSavedViewDto,
    checkVersion: VersionCheck,
  ): Promise<SavedViewDto> {
    return this.withView(scope, id, checkVersion, async (tx, before) => {
      const changes = changedFields(before, input);
      if (Object.keys(changes).length === 0) return toSavedViewDto(before);
      await this.events.publish(tx, new AuditEvent(scope, 'saved_view.updated', id, { changes }));
      return toSavedViewDto(
        await tx.savedView.update({
          where: rowKey(before),
          data: { ...input, ...nextVersion(this.clock.now()) },
        }),
      );
    });
  }

  delete(scope: TeamScope, id: string, checkVersion: VersionCheck): Promise<void> {
    return this.withView(scope, id, checkVersion, async (tx, view) => {
      await tx.savedView.delete({ where: rowKey(view) });
      await this.events.publish(tx, new AuditEvent(scope, 'saved_view.deleted', id, { name: view.name }));
    });
  }

  private withView<Result>(
    scope: TeamScope,
    id: string,
    checkVersion: VersionCheck,
    work: (tx: Tx, view: Row.SavedView) => Promise<Result>,
  ): Promise<Result> {
    return this.db.teamTransaction(scope, async (tx) => {
      await advisoryLock(tx, `saved-view:${id}`);
      const view = orNotFound(
        await tx.savedView.findFirst({ where: { teamId: scope.teamId, id } }),
        'saved view',
      );
      checkVersion(view.version);
      return work(tx, view);
    });
  }
}
