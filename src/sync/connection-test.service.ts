import assert from 'node:assert';
import { Injectable } from '@nestjs/common';
import { ReadFailure } from '../format/failure.js';
import { type Report, reportFailure } from '../format/reply/report.js';
import { type IntegrationSettings, SettingsResolver } from '../integrations/integration-settings.js';
import type { IntegrationChangesDto } from '../integrations/integration.dto.js';
import { IntegrationsService } from '../integrations/integrations.service.js';
import { TokenVault } from '../integrations/token-vault.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database, type Row } from '../platform/database/database.js';
import { toWarningDto } from '../platform/http/warning.dto.js';
import { SnapshotStore } from '../snapshots/snapshot-store.js';
import { deservesSnapshot, isGraceOver, toReport } from './last-reading.js';
import { Receiver } from './receiver.js';
import type { ReportDto } from './runs/run.dto.js';
import { RequestSlots } from './schedule/request-slots.js';
import { SyncPlanner } from './sync-planner.js';

type Outcome = Report & { changed: boolean };

/** What a sync with some settings would report. It stores nothing. */
@Injectable()
export class ConnectionTestService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly receiver: Receiver,
    private readonly integrations: IntegrationsService,
    private readonly resolver: SettingsResolver,
    private readonly vault: TokenVault,
    private readonly slots: RequestSlots,
    private readonly planner: SyncPlanner,
    private readonly snapshots: SnapshotStore,
  ) {}

  async test(scope: SiteScope, sent: IntegrationChangesDto): Promise<ReportDto> {
    const saved = await this.integrations.find(scope);
    const settings = this.resolver.amending(saved, sent);
    return this.slots.forCaller(scope.teamId, settings.url, async () => {
      const startedAt = this.clock.now();
      const outcome = await this.preview(scope, saved, settings).catch((error: unknown) => {
        if (error instanceof ReadFailure) return { ...reportFailure(error), changed: false };
        throw error;
      });
      const durationMs = this.clock.now().getTime() - startedAt.getTime();
      return { ...outcome, warnings: outcome.warnings.map(toWarningDto), startedAt, durationMs };
    });
  }

  private async preview(
    scope: SiteScope,
    saved: Row.Integration | null,
    settings: IntegrationSettings,
  ): Promise<Outcome> {
    // The token is missing only where the stored one cannot be decrypted, which this reports as a sync would.
    if (saved && settings.authMode !== 'none' && settings.token === null) this.vault.open(saved);
    const grace = { isGraceOver: saved?.url === settings.url && isGraceOver(saved, this.clock.now()) };
    const reply = (await this.receiver.receive(settings)).open();
    assert(reply, 'A request without validators always has a body.');
    const plan = await this.planner.plan(this.db, scope, reply.read(), grace);
    const latest = await this.snapshots.findLatest(this.db, scope);
    const changesItems = plan.items !== null && plan.items.toWrite.length + plan.items.missing.length > 0;
    const changesSnapshot = deservesSnapshot(plan.modules) && latest?.contentHash !== reply.content.hash;
    return {
      ...toReport({ ...plan, envelopeWarnings: reply.warnings }),
      changed: changesItems || changesSnapshot,
    };
  }
}
