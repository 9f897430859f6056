import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../platform/access/scope.js';
import { Clock, addMs, MINUTE } from '../platform/clock.js';
import { Database, Prisma, type Row, type Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { AuditEvent, changedFields } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { orNotFound } from '../platform/http/problem.js';
import type { VersionCheck } from '../platform/http/versioning.js';
import { lockSite } from '../sites/sites.store.js';
import { type IntegrationSettings, SettingsResolver } from './integration-settings.js';
import { type IntegrationChangesDto, type IntegrationDto, toIntegrationDto } from './integration.dto.js';
import { findEarlierModuleTimes } from './module-times.js';
import { TokenCipher } from './token-cipher.js';

export const integrationOf = (site: SiteRef) => ({ teamId_siteId: siteKey(site) });

/** Changing one of these settings discards a sync that is under way, and the result of the last one. */
const FIELDS_THAT_AFFECT_READING = ['url', 'authMode', 'authName', 'source', 'statusMap'];

@Injectable()
export class IntegrationsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly cipher: TokenCipher,
    private readonly resolver: SettingsResolver,
  ) {}

  find(site: SiteRef, db: Tx = this.db): Promise<Row.Integration | null> {
    return db.integration.findUnique({ where: integrationOf(site) });
  }

  async get(scope: SiteScope): Promise<IntegrationDto> {
    return toIntegrationDto(orNotFound(await this.find(scope), 'integration'));
  }

  replace(
    scope: SiteScope,
    sent: IntegrationChangesDto,
    checkVersion: VersionCheck,
  ): Promise<IntegrationDto> {
    return this.withSaved(scope, checkVersion, async (tx, saved) => {
      const settings = this.resolver.replacing(saved, sent);
      return toIntegrationDto(
        await (saved ? this.update(tx, scope, saved, settings, sent) : this.create(tx, scope, settings)),
      );
    });
  }

  amend(scope: SiteScope, sent: IntegrationChangesDto, checkVersion: VersionCheck): Promise<IntegrationDto> {
    return this.withSaved(scope, checkVersion, async (tx, maybeSaved) => {
      const saved = orNotFound(maybeSaved, 'integration');
      return toIntegrationDto(await this.update(tx, scope, saved, this.resolver.amending(saved, sent), sent));
    });
  }

  /** The items, snapshots, runs and blog figures stay. */
  delete(scope: SiteScope, checkVersion: VersionCheck): Promise<void> {
    return this.withSaved(scope, checkVersion, async (tx, saved) => {
      const { url } = orNotFound(saved, 'integration');
      await tx.integration.delete({ where: integrationOf(scope) });
      await this.events.publish(tx, new AuditEvent(scope, 'integration.deleted', scope.siteId, { url }));
    });
  }

  private withSaved<Result>(
    scope: SiteScope,
    checkVersion: VersionCheck,
    work: (tx: Tx, saved: Row.Integration | null) => Promise<Result>,
  ): Promise<Result> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const saved = await this.find(scope, tx);
      checkVersion(saved?.version);
      return work(tx, saved);
    });
  }

  private async create(
    tx: Tx,
    scope: SiteScope,
    { token, ...settings }: IntegrationSettings,
  ): Promise<Row.Integration> {
    const now = this.clock.now();
    await this.events.publish(tx, new AuditEvent(scope, 'integration.created', scope.siteId, settings));
    return tx.integration.create({
      data: {
        ...siteKey(scope),
        ...settings,
        encryptedToken: this.cipher.encrypt(scope, token),
        nextSyncAt: settings.enabled ? now : null,
        modulesSyncedAt: await findEarlierModuleTimes(tx, scope),
        createdAt: now,
        updatedAt: now,
      },
    });
  }

  private async update(
    tx: Tx,
    scope: SiteScope,
    saved: Row.Integration,
    { token, ...settings }: IntegrationSettings,
    sent: IntegrationChangesDto,
  ): Promise<Row.Integration> {
    const changes = changedFields(saved, settings);
    const changed = Object.keys(changes);
    const tokenReplaced = typeof sent.token === 'string';
    if (changed.length === 0 && !tokenReplaced) return saved;

    const now = this.clock.now();
    const startsAfresh = tokenReplaced || changed.some((name) => FIELDS_THAT_AFFECT_READING.includes(name));
    const isDueNow = startsAfresh || changed.some((name) => name !== 'intervalMinutes');
    await this.events.publish(
      tx,
      new AuditEvent(scope, 'integration.updated', scope.siteId, { changes, tokenReplaced }),
    );
    if (changes.url || changes.source) await tx.upstreamBoard.deleteMany({ where: siteKey(scope) });
    return tx.integration.update({
      where: integrationOf(scope),
      data: {
        ...settings,
        encryptedToken:
          tokenReplaced || settings.authMode === 'none' ? this.cipher.encrypt(scope, token) : undefined,
        version: { increment: 1 },
        updatedAt: now,
        nextSyncAt: !settings.enabled ? null : isDueNow ? now : withinInterval(saved, settings, now),

        // Taking the lease away discards a run that began under the old settings.
        ...(startsAfresh && { leaseId: null, leaseExpiresAt: null, lastReading: Prisma.DbNull }),
        ...(startsAfresh && { scheduledFailures: 0 }),
        ...(changes.url && { roadmapsMissingSince: null }),
      },
    });
  }
}

/** A shorter interval applies at once, unless the site is failing and may have asked Copper to wait. */
function withinInterval(
  saved: Row.Integration,
  { intervalMinutes }: { intervalMinutes: number },
  now: Date,
): Date {
  const latest = addMs(now, intervalMinutes * MINUTE);
  return saved.nextSyncAt && (saved.consecutiveFailures > 0 || saved.nextSyncAt < latest)
    ? saved.nextSyncAt
    : latest;
}
