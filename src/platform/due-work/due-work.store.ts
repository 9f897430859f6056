import { randomUUID } from 'node:crypto';
import { Database, Prisma } from '../database/database.js';
import { queryDirect } from '../database/direct-query.js';
import { allOf, type Sql, sql } from '../database/sql.js';
import type { DueWorkTable, Lease, WorkPriority } from './due-work.js';

export type ClaimedLease<Row> = Lease<Row> & { failures: number };

export interface TeamShare {
  teamId: string;
  count: number;
}

type LeasedRow<Row> = Row & { leasedTeamId: string; leasedId: string; leasedFailures: number };

/** The statements that find, lease and release the due rows of one table. */
export class DueWorkStore<Row> {
  private readonly name: Sql;
  private readonly id: Sql;
  private readonly dueAt: Sql;
  private readonly leaseId: Sql;
  private readonly leaseExpiresAt: Sql;
  private readonly failures: Sql | null;

  constructor(
    private readonly db: Database,
    private readonly table: DueWorkTable,
  ) {
    this.name = Prisma.raw(table.name);
    this.id = Prisma.raw(table.idColumn ?? 'id');
    this.dueAt = Prisma.raw(table.dueColumn);
    this.leaseId = Prisma.raw(table.leaseColumns?.id ?? 'lease_id');
    this.leaseExpiresAt = Prisma.raw(table.leaseColumns?.expiresAt ?? 'lease_expires_at');
    this.failures = table.failuresColumn ? Prisma.raw(table.failuresColumn) : null;
  }

  /**
   * The teams that have rows to claim, in the order of their ids, starting after `afterTeamId` and wrapping around.
   * Each step jumps through the index to the next team, so the size of one team's backlog does not matter.
   */
  async findWaitingTeams(
    priority: WorkPriority,
    now: Date,
    { afterTeamId, except, limit }: { afterTeamId: string; except: string[]; limit: number },
  ): Promise<string[]> {
    const claimable = this.claimable(now, priority);
    const firstTeam = (condition: Sql) => sql`(
      SELECT team_id FROM ${this.name} WHERE ${claimable} AND ${condition} ORDER BY team_id, ${this.dueAt} LIMIT 1
    )`;
    const teamAfter = (previous: Sql) =>
      sql`coalesce(${firstTeam(sql`team_id > ${previous}`)}, ${firstTeam(sql`TRUE`)})`;
    // While nothing is due, this saves the walk over all teams.
    const oldestDue = sql`SELECT ${this.dueAt} FROM ${this.name} WHERE ${claimable} ORDER BY ${this.dueAt} LIMIT 1`;

    // UNION drops a team that comes up again, which ends the recursion after one full circle.
    const rows = await queryDirect<{ teamId: string }>(
      this.db,
      sql`
      WITH RECURSIVE waiting(team) AS (
        SELECT ${teamAfter(sql`${afterTeamId}::uuid`)} WHERE (${oldestDue}) IS NOT NULL
        UNION
        SELECT ${teamAfter(sql`waiting.team`)} FROM waiting
      )
      SELECT team AS "teamId" FROM waiting WHERE team IS NOT NULL AND team <> ALL(${except}::uuid[]) LIMIT ${limit}`,
    );
    return rows.map(({ teamId }) => teamId);
  }

  /** Leases each team's share of rows, the longest overdue first. It skips rows that a transaction has locked. */
  claim(
    priority: WorkPriority,
    now: Date,
    shares: TeamShare[],
    expiresAt: Date,
  ): Promise<Array<ClaimedLease<Row>>> {
    const teamIds = shares.map(({ teamId }) => teamId);
    const counts = shares.map(({ count }) => count);
    // The outer LIMIT cuts nothing off. It tells the planner how few rows the update will touch.
    return this.lease(
      expiresAt,
      sql`
        SELECT due.team_id, due.id FROM unnest(${teamIds}::uuid[], ${counts}::integer[]) AS share(team, count), LATERAL (
          SELECT team_id, ${this.id} AS id FROM ${this.name}
          WHERE team_id = share.team AND ${this.claimable(now, priority)}
          ORDER BY ${this.dueAt} LIMIT share.count FOR NO KEY UPDATE SKIP LOCKED
        ) due
        LIMIT ${counts.reduce((sum, count) => sum + count, 0)}`,
    );
  }

  /** Leases one row, due or not. Gives `null` if it is gone, leased or locked. */
  async claimRow(teamId: string, id: string, now: Date, expiresAt: Date): Promise<Lease<Row> | null> {
    const [lease] = await this.lease(
      expiresAt,
      sql`
        SELECT team_id, ${this.id} FROM ${this.name}
        WHERE team_id = ${teamId}::uuid AND ${this.id} = ${id}::uuid AND ${this.isUnleased(now)}
        FOR NO KEY UPDATE SKIP LOCKED`,
    );
    return lease ?? null;
  }

  /**
   * A lease that has expired stays so, because its handler must be able to tell that it was frozen. A locked row is
   * skipped: no process can claim it meanwhile, and waiting for it would let the other leases expire.
   */
  async extend(leases: Lease[], now: Date, expiresAt: Date): Promise<void> {
    const column = (key: 'teamId' | 'id' | 'leaseId') => sql`${leases.map((lease) => lease[key])}::uuid[]`;
    await this.db.$executeRaw`
      WITH held(held_team, held_id) AS MATERIALIZED (
        SELECT team_id, ${this.id} FROM ${this.name}
        WHERE (team_id, ${this.id}, ${this.leaseId}) IN (
          SELECT given_team, given_id, given_lease
          FROM unnest(${column('teamId')}, ${column('id')}, ${column('leaseId')}) AS given(given_team, given_id, given_lease)
        ) AND ${this.leaseExpiresAt} > ${now}
        FOR NO KEY UPDATE SKIP LOCKED
      )
      UPDATE ${this.name} SET ${this.leaseExpiresAt} = ${expiresAt}
      FROM held WHERE (team_id, ${this.id}) = (held_team, held_id)`;
  }

  /** Changes nothing if the lease has been lost. */
  async release(
    lease: Lease,
    { until, hasFailed }: { until?: Date; hasFailed?: boolean } = {},
  ): Promise<void> {
    const changes = [sql`${this.leaseId} = NULL`, sql`${this.leaseExpiresAt} = NULL`];
    // A row that was rescheduled for later, or for never, during the job stays that way.
    if (until)
      changes.push(
        sql`${this.dueAt} = CASE WHEN ${this.dueAt} < ${until} THEN ${until} ELSE ${this.dueAt} END`,
      );
    if (hasFailed && this.failures) changes.push(sql`${this.failures} = ${this.failures} + 1`);
    await this.db.$executeRaw`UPDATE ${this.name} SET ${Prisma.join(changes)} WHERE ${this.isHeld(lease)}`;
  }

  /** How many due rows no process has claimed. */
  async countWaiting(now: Date): Promise<number> {
    const [waiting] = await this.db.$queryRaw<Array<{ count: number }>>`
      SELECT count(*)::integer AS count FROM ${this.name} WHERE ${this.claimable(now)}`;
    return waiting?.count ?? 0;
  }

  private async lease(expiresAt: Date, teamsAndIds: Sql): Promise<Array<ClaimedLease<Row>>> {
    const leaseId = randomUUID();
    const rows = await queryDirect<LeasedRow<Row>>(
      this.db,
      sql`
      WITH picked(picked_team, picked_id) AS MATERIALIZED (${teamsAndIds})
      UPDATE ${this.name} SET ${this.leaseId} = ${leaseId}::uuid, ${this.leaseExpiresAt} = ${expiresAt}
      FROM picked WHERE (team_id, ${this.id}) = (picked_team, picked_id)
      RETURNING picked_team AS "leasedTeamId", picked_id AS "leasedId", ${this.failures ?? sql`0`} AS "leasedFailures"
        ${this.table.select ? sql`, ${this.table.select}` : Prisma.empty}`,
    );
    return rows.map((row) => ({
      teamId: row.leasedTeamId,
      id: row.leasedId,
      leaseId,
      failures: row.leasedFailures,
      row,
    }));
  }

  private claimable(now: Date, priority?: WorkPriority): Sql {
    const { priorityColumn, condition } = this.table;
    return allOf(
      priorityColumn && priority && sql`${Prisma.raw(priorityColumn)} = ${priority}::work_priority`,
      // The subquery hides the time from the planner. Its statistics lag behind a sudden backlog, and it would
      // otherwise sort all due rows where it should read the first few from an index.
      sql`${this.dueAt} <= (SELECT ${now}::timestamptz)`,
      this.isUnleased(now),
      condition?.(now),
    );
  }

  private isUnleased(now: Date): Sql {
    return sql`(${this.leaseId} IS NULL OR ${this.leaseExpiresAt} <= ${now})`;
  }

  private isHeld({ teamId, id, leaseId }: Lease): Sql {
    return sql`team_id = ${teamId}::uuid AND ${this.id} = ${id}::uuid AND ${this.leaseId} = ${leaseId}::uuid`;
  }
}
