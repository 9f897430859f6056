import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { MERGED_FIELDS } from '../../format/import/columns.js';
import { type ColumnMap, foldName } from '../../format/import/fields.js';
import type { StatusMap } from '../../format/roadmap/item.js';
import { foldWord } from '../../format/text/characters.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { invalidField } from '../../platform/http/problem.js';
import { MAX_MAPPED_WORDS } from '../../platform/http/status-map.js';
import { lockSite } from '../../sites/sites.store.js';
import type { ImportMappingDto } from './transfer.dto.js';

/** Keeps the corrections that a site's imports were given, for its later imports. */
@Injectable()
export class ImportMappingService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {}

  async get(site: SiteRef, db: Tx = this.db): Promise<ImportMappingDto> {
    const row = await db.importMapping.findFirst({ where: siteKey(site) });
    return { columns: (row?.columns ?? {}) as ColumnMap, statusMap: (row?.statusMap ?? {}) as StatusMap };
  }

  /** What an import is given comes first, then what is remembered, and then the statusMap of the site's endpoint. */
  async effective(site: SiteRef, given: Partial<ImportMappingDto>): Promise<ImportMappingDto> {
    const { columns, statusMap } = withCorrections(await this.get(site), given);
    const integration = await this.db.integration.findFirst({
      where: siteKey(site),
      select: { statusMap: true },
    });
    return { columns, statusMap: merged((integration?.statusMap ?? {}) as StatusMap, statusMap, foldWord) };
  }

  /** The caller holds the site's lock. */
  async remember(tx: Tx, scope: SiteScope, given: Partial<ImportMappingDto>): Promise<void> {
    if (!given.columns && !given.statusMap) return;
    const before = await this.get(scope, tx);
    const after = withCorrections(before, given);
    if (isDeepStrictEqual(before, after)) return;
    const data = { ...after, updatedAt: this.clock.now() };
    await tx.importMapping.upsert({
      where: { teamId_siteId: siteKey(scope) },
      create: { ...siteKey(scope), ...data },
      update: data,
    });
    await this.events.publish(
      tx,
      new AuditEvent(scope, 'import_mapping.updated', scope.siteId, { ...after }),
    );
  }

  forget(scope: SiteScope): Promise<void> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const { count } = await tx.importMapping.deleteMany({ where: siteKey(scope) });
      if (count > 0)
        await this.events.publish(tx, new AuditEvent(scope, 'import_mapping.deleted', scope.siteId, {}));
    });
  }
}

function withCorrections(
  known: ImportMappingDto,
  { columns = {}, statusMap = {} }: Partial<ImportMappingDto>,
): ImportMappingDto {
  // A field has one column, so choosing another for it ends the earlier choice.
  const chosen = new Set(
    Object.values(columns).filter((field) => field !== 'ignore' && !MERGED_FIELDS.has(field)),
  );
  const stillChosen = Object.fromEntries(
    Object.entries(known.columns).filter(([, field]) => !chosen.has(field)),
  );
  const mapping = {
    columns: merged(stillChosen, columns, foldName),
    statusMap: merged(known.statusMap, statusMap, foldWord),
  };
  for (const [name, entries] of Object.entries(mapping)) {
    if (Object.keys(entries).length > MAX_MAPPED_WORDS)
      throw invalidField(
        name,
        `${name} would have more than ${MAX_MAPPED_WORDS} entries with those that are remembered. Delete the site's import mapping first`,
      );
  }
  return mapping;
}

function merged<Value>(
  older: Record<string, Value>,
  newer: Record<string, Value>,
  fold: (name: string) => string,
): Record<string, Value> {
  const replaced = new Set(Object.keys(newer).map(fold));
  const kept = Object.entries(older).filter(([name]) => !replaced.has(fold(name)));
  return Object.fromEntries([...kept, ...Object.entries(newer)]);
}
