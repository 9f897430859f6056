import { toIsoDay } from '../../format/values/calendar.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Prisma, Row, type Tx } from '../../platform/database/database.js';
import { queryDirect, queryPrepared } from '../../platform/database/direct-query.js';
import { sql } from '../../platform/database/sql.js';

const RESULTS = ['sent', 'failed', 'delivered', 'shown', 'clicked'] as const;
const DAY_COUNTS = ['subscribed', 'unsubscribed', ...RESULTS, 'unratedSent', 'unratedClicked'] as const;
const DAY_COLUMNS = DAY_COUNTS.map((name) => name.replace(/[A-Z]/, (letter) => `_${letter.toLowerCase()}`));
const MESSAGE_COUNTS = ['total', 'cancelled', ...RESULTS] as const;

export type DayChange = { at: Date; channel: string } & Partial<Record<(typeof DAY_COUNTS)[number], number>>;
export type MessageChange = { messageId: string } & Partial<Record<(typeof MESSAGE_COUNTS)[number], number>>;

/** Adds up the changes that have the same key. */
function sumBy<Change extends object>(
  changes: Change[],
  names: ReadonlyArray<keyof Change>,
  keyOf: (change: Change) => string,
) {
  const sums = new Map<string, { change: Change; counts: number[] }>();
  for (const change of changes) {
    const counts = sums.get(keyOf(change))?.counts;
    sums.set(keyOf(change), {
      change,
      counts: names.map((name, index) => (counts?.[index] ?? 0) + Number(change[name] ?? 0)),
    });
  }
  return [...sums.values()].filter(({ counts }) => counts.some((count) => count !== 0));
}

export async function addToDays(tx: Tx, { teamId, siteId }: SiteRef, changes: DayChange[]): Promise<void> {
  const increments = Prisma.raw(
    DAY_COLUMNS.map((name) => `${name} = messaging_days.${name} + excluded.${name}`).join(', '),
  );
  for (const { change, counts } of sumBy(changes, DAY_COUNTS, ({ at, channel }) => toIsoDay(at) + channel)) {
    await queryPrepared(
      tx,
      sql`
      INSERT INTO messaging_days (team_id, site_id, date, channel, ${Prisma.raw(DAY_COLUMNS.join(', '))})
      VALUES (${teamId}::uuid, ${siteId}::uuid, ${toIsoDay(change.at)}::date, ${change.channel}, ${Prisma.join(counts)})
      ON CONFLICT (team_id, site_id, date, channel) DO UPDATE SET ${increments}`,
    );
  }
}

export interface CountedMessage extends Pick<Row.Message, 'id' | 'source'> {
  /** It has nothing left to send. */
  isFinished: boolean;
}

export async function addToMessages(
  tx: Tx,
  { teamId }: SiteRef,
  changes: MessageChange[],
): Promise<CountedMessage[]> {
  const counted: CountedMessage[] = [];
  for (const { change, counts } of sumBy(changes, MESSAGE_COUNTS, ({ messageId }) => messageId)) {
    const increments = MESSAGE_COUNTS.map(
      (name, index) => sql`${Prisma.raw(name)} = ${Prisma.raw(name)} + ${counts[index]}`,
    );
    const rows = await queryDirect<CountedMessage>(
      tx,
      sql`
      UPDATE messages SET ${Prisma.join(increments)} WHERE team_id = ${teamId}::uuid AND id = ${change.messageId}::uuid
      RETURNING id, source, status IN ('sending', 'paused') AND expand_at IS NULL AND total = sent + failed + cancelled AS "isFinished"`,
    );
    counted.push(...rows);
  }
  return counted;
}
