import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import type { TeamScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { TABLES } from '../../platform/features/declarations.js';
import { readExportedRows } from './team-export.store.js';

/** Streams one JSON document. It holds no transaction open, so a slow download ties up no connection. */
@Injectable()
export class TeamExportService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {}

  async export(scope: TeamScope): Promise<StreamableFile> {
    const select = { id: true, slug: true, name: true, createdAt: true };
    const team = await this.db.team.findUniqueOrThrow({ where: { id: scope.teamId }, select });
    await this.events.publish(this.db, new AuditEvent(scope, 'team.exported', team.id));
    const head = JSON.stringify({
      format: 'copper-team-export',
      version: 1,
      exportedAt: this.clock.now(),
      team,
    });
    return new StreamableFile(Readable.from(this.pieces(team.id, head), { objectMode: false }), {
      type: 'application/json; charset=utf-8',
      disposition: `attachment; filename="${team.slug}-export.json"`,
    });
  }

  private async *pieces(teamId: string, head: string): AsyncGenerator<string> {
    yield head.slice(0, -1);
    for (const [table, { primaryKey, export: rule }] of Object.entries(TABLES)) {
      if ('omitted' in rule) continue;
      yield `,\n"${rule.list}":[`;
      let separator = '\n';
      for await (const row of readExportedRows(this.db, teamId, table, primaryKey, rule)) {
        yield separator + JSON.stringify(row);
        separator = ',\n';
      }
      yield ']';
    }
    yield '}\n';
  }
}
