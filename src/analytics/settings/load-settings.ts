import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import type { AnalyticsSettingsDto } from './analytics-settings.dto.js';

const DEFAULTS: AnalyticsSettingsDto = {
  timeZone: 'UTC',
  eventRetentionDays: 120,
  metricRetentionDays: 365,
  attachmentMibPerSite: 5 * 1024,
  attachmentMibPerUser: 250,
  version: 0,
};

export async function loadAnalyticsSettings(db: Tx, site: SiteRef): Promise<AnalyticsSettingsDto> {
  const omit = { teamId: true, siteId: true, createdAt: true, updatedAt: true } as const;
  return (await db.analyticsSettings.findFirst({ where: siteKey(site), omit })) ?? DEFAULTS;
}
