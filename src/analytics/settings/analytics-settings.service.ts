import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { invalidField } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import type { AnalyticsSettingsDto, SaveAnalyticsSettingsDto } from './analytics-settings.dto.js';
import { loadAnalyticsSettings } from './load-settings.js';

@Injectable()
export class AnalyticsSettingsService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
  ) {}

  get(scope: SiteScope): Promise<AnalyticsSettingsDto> {
    return loadAnalyticsSettings(this.db, scope);
  }

  save(
    scope: SiteScope,
    input: SaveAnalyticsSettingsDto,
    check: VersionCheck,
  ): Promise<AnalyticsSettingsDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const { version, ...before } = await loadAnalyticsSettings(tx, scope);
      check(version);
      const changes = changedFields(before, input);
      const after = {
        ...before,
        ...Object.fromEntries(Object.entries(changes).map(([name, { to }]) => [name, to])),
      };
      if (after.metricRetentionDays < after.eventRetentionDays)
        throw invalidField(
          'metricRetentionDays',
          `metricRetentionDays must be at least the ${after.eventRetentionDays} days for which other events are kept`,
        );
      await tx.analyticsSettings.upsert({
        where: { teamId_siteId: siteKey(scope) },
        create: { ...siteKey(scope), ...after, createdAt: now, updatedAt: now },
        update: { ...after, ...nextVersion(now) },
      });
      await audit('analytics.updated', scope.siteId, { changes });
      return { ...after, version: version + 1 };
    });
  }
}
