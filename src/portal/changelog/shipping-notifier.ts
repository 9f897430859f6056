import { Injectable } from '@nestjs/common';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { Ticker } from '../../platform/jobs/ticker.js';

type Entry = Pick<Row.ChangelogEntry, 'teamId' | 'id' | 'notifyAt'>;

/** Tells those who voted for an item, or asked for it, that its changelog entry is out. Each is told once. */
@Injectable()
export class ShippingNotifier {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    ticker: Ticker,
  ) {
    ticker.register('changelog entries', () => this.notifyScheduled());
  }

  async notifyIfDue(tx: Tx, { teamId, id, notifyAt }: Entry, now: Date): Promise<void> {
    if (!notifyAt || notifyAt > now) return;
    await tx.$executeRaw`
      WITH entry AS (
        UPDATE changelog_entries SET notify_at = NULL
        WHERE team_id = ${teamId}::uuid AND id = ${id}::uuid AND notify_at <= ${now} RETURNING team_id, id, item_id
      )
      INSERT INTO notifications (id, team_id, entry_id, visitor_key, created_at)
      SELECT gen_random_uuid(), entry.team_id, entry.id, visitor_key, ${now} FROM entry, LATERAL (
        SELECT visitor_key FROM votes WHERE (team_id, item_id) = (entry.team_id, entry.item_id) AND type = 'up'
        UNION
        SELECT visitor_key FROM feedback
        WHERE (team_id, item_id) = (entry.team_id, entry.item_id) AND visitor_key IS NOT NULL
      ) waiting
      ON CONFLICT DO NOTHING`;
  }

  private async notifyScheduled(): Promise<void> {
    const now = this.clock.now();
    const due = await this.db.changelogEntry.findMany({
      where: { notifyAt: { lte: now } },
      select: { teamId: true, id: true, notifyAt: true },
      take: 100,
    });
    for (const entry of due) await this.notifyIfDue(this.db, entry, now);
  }
}
