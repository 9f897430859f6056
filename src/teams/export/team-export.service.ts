import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { toIsoDay } from '../../format/values/calendar.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { allOf, sql } from '../../platform/database/sql.js';
import { ActionTaken } from '../../platform/events/action-taken.js';
import { Events } from '../../platform/events/events.js';
import { EXPORTED_TABLES, type ExportedTable } from './exported-tables.js';

type ExportedRow = Record<string, unknown>;

/** Streams one JSON document. It holds no transaction open, so a slow download ties up no connection. */
@Injectable()
export class TeamExportService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: Events,
  ) {}

  async export(scope: TeamScope): Promise<StreamableFile> {
    const select = { id: true, slug: true, name: true, createdAt: true };
    const team = await this.db.team.findUniqueOrThrow({ where: { id: scope.teamId }, select });
    await this.events.publish(this.db, new ActionTaken(scope, 'team.exported', team.id));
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
    for (const [name, table] of Object.entries(EXPORTED_TABLES)) {
      yield `,\n"${name}":[`;
      let separator = '\n';
      for await (const row of this.rowsOf(teamId, table)) {
        yield separator + JSON.stringify(row);
        separator = ',\n';
      }
      yield ']';
    }
    yield '}\n';
  }

  private async *rowsOf(
    teamId: string,
    { table, key, columns, batch = 500, decode = {} }: ExportedTable,
  ): AsyncGenerator<ExportedRow> {
    const keyColumns = Prisma.raw(key.join(', '));
    let last: ExportedRow | undefined;
    do {
      const after =
        last && sql`(${keyColumns}) > (${Prisma.join(key.map((column) => last?.[camelCase(column)]))})`;
      const rows = await this.db.$queryRaw<ExportedRow[]>`
        SELECT ${Prisma.raw(columns)} FROM ${Prisma.raw(table)}
        WHERE ${allOf(sql`team_id = ${teamId}::uuid`, after)} ORDER BY ${keyColumns} LIMIT ${batch}`;
      const exported = rows.map((row) => inApiTerms(row, { date: asDay, ...decode }));
      yield* exported;
      last = exported[batch - 1];
    } while (last);
  }
}

const camelCase = (column: string) => column.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

const asDay = (stored: unknown) => (stored instanceof Date ? toIsoDay(stored) : stored);

function inApiTerms(row: ExportedRow, decode: ExportedTable['decode']): ExportedRow {
  const fields = Object.entries(row).map(
    ([column, value]) => [camelCase(column), decode?.[column]?.(value) ?? value] as const,
  );
  return Object.fromEntries(fields);
}
