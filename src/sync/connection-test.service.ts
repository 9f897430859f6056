import assert from 'node:assert';
import { Injectable } from '@nestjs/common';
import { ReadFailure } from '../format/failure.js';
import { type Report, reportFailure } from '../format/reply/report.js';
import { type IntegrationSettings, SettingsResolver } from '../integrations/integration-settings.js';
import type { IntegrationChangesDto } from '../integrations/integration.dto.js';
import { IntegrationsService } from '../integrations/integrations.service.js';
import { TokenCipher } from '../integrations/token-cipher.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database, type Row } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { toWarningDto } from '../platform/http/warning.dto.js';
import { withSpool } from '../platform/spool.js';
import { FetchService } from './fetch/fetch.service.js';
import { FetchLimiter } from './fetch/fetch-limiter.js';
import { planChanges, type StoredState } from './plan/plan-changes.js';
import { isGraceOver, toReport } from './read/last-reading.js';
import { hasModules, ReadService, type SiteContent } from './read/read.service.js';
import type { ReportDto } from './runs/run.dto.js';

type Outcome = Report & { changed: boolean };

/** What a sync with some settings would report. It stores nothing. */
@Injectable()
export class ConnectionTestService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly fetcher: FetchService,
    private readonly reader: ReadService,
    private readonly integrations: IntegrationsService,
    private readonly resolver: SettingsResolver,
    private readonly cipher: TokenCipher,
    private readonly limiter: FetchLimiter,
  ) {}

  async test(scope: SiteScope, sent: IntegrationChangesDto): Promise<ReportDto> {
    const saved = await this.integrations.find(scope);
    const settings = this.resolver.amending(saved, sent);
    return this.limiter.forCaller(scope.teamId, settings.url, async () => {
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
    // The token is missing here only if the stored one cannot be decrypted. Decrypting it throws the failure that a
    // sync would report.
    if (saved && settings.authMode !== 'none' && settings.token === null) this.cipher.decrypt(saved);
    const stored = {
      isGraceOver: saved?.url === settings.url && isGraceOver(saved, this.clock.now()),
      hasBlog: (await this.db.blog.count({ where: siteKey(scope) })) > 0,
    };
    return withSpool(async (body) => {
      const inFlight = { teamId: scope.teamId, body };
      const fetched = await this.fetcher.fetch(settings, inFlight);
      const { token, statusMap } = settings;
      return this.reader.read(fetched, { ...inFlight, token, statusMap }, ({ content }) =>
        this.compare(scope, content, stored),
      );
    });
  }

  private async compare(
    scope: SiteScope,
    content: SiteContent | null,
    stored: StoredState,
  ): Promise<Outcome> {
    assert(
      content && hasModules(content),
      'Without validators and a known hash, the content is always read.',
    );
    const { items, snapshot, reading } = await planChanges(this.db, scope, content, stored);
    const latest = await this.db.snapshot.findFirst({
      where: siteKey(scope),
      orderBy: { number: 'desc' },
      select: { contentHash: true },
    });
    const changesItems = items !== null && items.toWrite.length + items.missing.length > 0;
    const changesSnapshot = snapshot !== null && snapshot.hash !== latest?.contentHash;
    return { ...toReport(reading), changed: changesItems || changesSnapshot };
  }
}
