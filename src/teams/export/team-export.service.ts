import { Injectable, StreamableFile } from '@nestjs/common';
import type { TeamScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { TABLES } from '../../platform/features/declarations.js';
import { DownloadService } from '../../platform/http/download.service.js';
import { toJsonBytes } from '../../platform/http/large-json.js';
import { readExportedRows } from './team-export.store.js';

/** Streams one JSON document, with a line for each row. */
@Injectable()
export class TeamExportService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly downloads: DownloadService,
  ) {}

  async export(scope: TeamScope): Promise<StreamableFile> {
    const { teamId } = scope;
    const { slug } = await this.db.team.findUniqueOrThrow({ where: { id: teamId }, select: { slug: true } });
    await this.events.publish(this.db, new AuditEvent(scope, 'team.exported', teamId));
    return new StreamableFile(await this.downloads.stream(teamId, (tx) => this.pieces(tx, teamId)), {
      type: 'application/json; charset=utf-8',
      disposition: `attachment; filename="${slug}-export.json"`,
    });
  }

  private async *pieces(tx: Tx, teamId: string): AsyncGenerator<Buffer> {
    const select = { id: true, slug: true, name: true, createdAt: true };
    const team = await tx.team.findUniqueOrThrow({ where: { id: teamId }, select });
    const head = { format: 'copper-team-export', version: 1, exportedAt: this.clock.now(), team };
    yield Buffer.from(JSON.stringify(head).slice(0, -1));
    for (const [table, { primaryKey, export: rule }] of Object.entries(TABLES)) {
      if ('omitted' in rule) continue;
      yield Buffer.from(`,\n"${rule.list}":[`);
      let separator = '\n';
      for await (const rows of readExportedRows(tx, teamId, table, primaryKey, rule)) {
        const lines = [];
        for (const row of rows) {
          lines.push(Buffer.from(separator), await toJsonBytes(row));
          separator = ',\n';
        }
        yield Buffer.concat(lines);
      }
      yield Buffer.from(']');
    }
    yield Buffer.from('}\n');
  }
}
