import { MODULE_NAMES, type ModuleName } from '../format/module-reading.js';
import { addMs, MINUTE } from '../platform/clock.js';
import type { Prisma } from '../platform/database/database.js';
import type { Health, ModuleFreshnessDto, SiteDto } from './site.dto.js';

export const WITH_HEALTH = {
  integration: {
    select: {
      enabled: true,
      intervalMinutes: true,
      consecutiveFailures: true,
      nextSyncAt: true,
      lastReplyAt: true,
      modulesSyncedAt: true,
      unconfirmedRemovals: true,
      lastSuccessAt: true,
      lastErrorAt: true,
      lastErrorCode: true,
      lastErrorMessage: true,
      warnings: { where: { severity: { not: 'notice' } }, select: { module: true } },
    },
  },
} satisfies Prisma.SiteInclude;

type SiteWithHealth = Prisma.SiteGetPayload<{ include: typeof WITH_HEALTH }>;
type Integration = SiteWithHealth['integration'];

export function toSiteDto(site: SiteWithHealth, now: Date): SiteDto {
  const { id, slug, name, domain, version, createdAt, updatedAt, integration } = site;
  const { lastErrorAt: at, lastErrorCode: code, lastErrorMessage: message } = integration ?? {};
  const modules = {
    roadmaps: freshnessOf(integration, 'roadmaps', now),
    blog: freshnessOf(integration, 'blog', now),
  };
  // A site may drop its blog for good, which is only a notice. That must not mark the whole site as stale for ever.
  const isStaleByFault = (name: ModuleName) =>
    modules[name].stale && !!integration?.warnings.some(({ module }) => module === name);
  return {
    id,
    slug,
    name,
    domain,
    health: healthOf(integration),
    openWarnings: integration?.warnings.length ?? 0,
    stale: isStale(integration, integration?.lastSuccessAt ?? null, now) || MODULE_NAMES.some(isStaleByFault),
    modules,
    unconfirmedRemovals: integration?.unconfirmedRemovals ?? 0,
    consecutiveFailures: integration?.consecutiveFailures ?? 0,
    lastSuccessAt: integration?.lastSuccessAt ?? null,
    lastError: at && code && message ? { code, message, at } : null,
    nextSyncAt: integration?.nextSyncAt ?? null,
    version,
    createdAt,
    updatedAt,
  };
}

function freshnessOf(integration: Integration, name: ModuleName, now: Date): ModuleFreshnessDto {
  const time = (integration?.modulesSyncedAt as Partial<Record<ModuleName, string>> | undefined)?.[name];
  const syncedAt = time ? new Date(time) : null;
  return { syncedAt, stale: isStale(integration, syncedAt, now) };
}

/** The extra minute keeps a healthy site from turning stale while its next sync is under way. */
function isStale(integration: Integration, syncedAt: Date | null, now: Date): boolean {
  return !!integration && !!syncedAt && addMs(syncedAt, (integration.intervalMinutes + 1) * MINUTE) < now;
}

function healthOf(integration: Integration): Health {
  if (!integration) return 'manual';
  if (!integration.enabled) return 'paused';
  if (integration.consecutiveFailures > 0) return 'failing';
  if (!integration.lastReplyAt) return 'pending';
  return integration.warnings.length > 0 ? 'warnings' : 'healthy';
}
