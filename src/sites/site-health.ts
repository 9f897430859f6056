import { addMs, MINUTE } from '../platform/clock.js';
import type { Prisma } from '../platform/database/database.js';
import type { Health, SiteDto } from './site.dto.js';

export const WITH_HEALTH = {
  integration: {
    select: {
      enabled: true,
      intervalMinutes: true,
      consecutiveFailures: true,
      nextSyncAt: true,
      lastSuccessAt: true,
      lastErrorAt: true,
      lastErrorCode: true,
      lastErrorMessage: true,
      warnings: { where: { severity: { not: 'notice' } }, select: { id: true } },
    },
  },
} satisfies Prisma.SiteInclude;

type SiteWithHealth = Prisma.SiteGetPayload<{ include: typeof WITH_HEALTH }>;

export function toSiteDto(site: SiteWithHealth, now: Date): SiteDto {
  const { id, slug, name, domain, version, createdAt, updatedAt, integration } = site;
  const { lastErrorAt: at, lastErrorCode: code, lastErrorMessage: message } = integration ?? {};
  return {
    id,
    slug,
    name,
    domain,
    health: healthOf(integration),
    openWarnings: integration?.warnings.length ?? 0,
    stale: isStale(integration, now),
    lastSuccessAt: integration?.lastSuccessAt ?? null,
    lastError: at && code && message ? { code, message, at } : null,
    nextSyncAt: integration?.nextSyncAt ?? null,
    version,
    createdAt,
    updatedAt,
  };
}

/** The extra minute keeps a healthy site from turning stale while its next sync is under way. */
function isStale(integration: SiteWithHealth['integration'], now: Date): boolean {
  return (
    !!integration?.lastSuccessAt &&
    addMs(integration.lastSuccessAt, (integration.intervalMinutes + 1) * MINUTE) < now
  );
}

function healthOf(integration: SiteWithHealth['integration']): Health {
  if (!integration) return 'manual';
  if (!integration.enabled) return 'paused';
  if (integration.consecutiveFailures > 0) return 'failing';
  if (!integration.lastSuccessAt) return 'pending';
  return integration.warnings.length > 0 ? 'warnings' : 'healthy';
}
