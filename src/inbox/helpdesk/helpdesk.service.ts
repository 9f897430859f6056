import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { addMs, Clock, DAY } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import {
  type HelpdeskSettingsDto,
  loadHelpdeskSettings,
  type SaveHelpdeskSettingsDto,
} from './helpdesk-settings.dto.js';
import { summarizeTickets } from './helpdesk.store.js';
import type { HelpdeskReportDto, ReportQuery } from './report.dto.js';

const DEFAULT_REPORT_DAYS = 30;

@Injectable()
export class HelpdeskService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly audited: AuditedTransaction,
  ) {}

  getSettings(scope: SiteScope): Promise<HelpdeskSettingsDto> {
    return loadHelpdeskSettings(this.db, scope);
  }

  saveSettings(
    scope: SiteScope,
    input: SaveHelpdeskSettingsDto,
    check: VersionCheck,
  ): Promise<HelpdeskSettingsDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await loadHelpdeskSettings(tx, scope);
      check(before.version);
      await tx.helpdeskSettings.upsert({
        where: { teamId_siteId: siteKey(scope) },
        create: { ...siteKey(scope), ...input, createdAt: now, updatedAt: now },
        update: { ...input, ...nextVersion(now) },
      });
      await audit('helpdesk.updated', scope.siteId, { changes: changedFields(before, input) });
      return loadHelpdeskSettings(tx, scope);
    });
  }

  async report(scope: SiteScope, { days = DEFAULT_REPORT_DAYS }: ReportQuery): Promise<HelpdeskReportDto> {
    const now = this.clock.now();
    const from = addMs(now, -days * DAY);
    const rows = await this.db.teamTransaction(scope, (tx) => summarizeTickets(tx, scope, from, now));
    const groupsBy = (kind: string) =>
      rows.flatMap(({ grouping, ...group }) => (grouping === kind ? [group] : []));
    return {
      from,
      total: orNotFound(groupsBy('total')[0], 'report'),
      assignees: groupsBy('assignee'),
      types: groupsBy('type'),
    };
  }
}
