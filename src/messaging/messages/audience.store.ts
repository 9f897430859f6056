import { NIL } from 'uuid';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { allOf, siteKey, sql, type Sql, whereSite } from '../../platform/database/sql.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { admittedPeople, loadAdmissionRules } from '../../publishing/admission.store.js';

/** Everyone who meets all of the conditions that are given. */
export interface Audience {
  all?: boolean;
  personIds?: string[];
  deviceIds?: string[];
  /** Any of them. */
  tags?: string[];
  topic?: string;
}

export type TargetDevice = Pick<Row.Device, 'id' | 'personId' | 'channel'>;

const TARGET = sql`id, person_id AS "personId", channel`;

/** The condition on `devices` for those that a message may go to. A private portal limits all that names no people. */
export async function reachableDevices(
  db: Tx,
  site: SiteRef,
  { personIds, deviceIds, tags, topic }: Audience,
  kinds: string[],
): Promise<Sql> {
  const ofPerson = allOf(
    sql`blocked_at IS NULL AND (devices.channel <> 'mail' OR (receives_mail AND email = devices.address))`,
    tags && sql`tags && ${tags}::text[]`,
    !personIds && admittedPeople(await loadAdmissionRules(db, site)),
  );
  return allOf(
    whereSite(site),
    sql`ended_at IS NULL AND channel = ANY(${kinds}::text[])`,
    personIds && sql`person_id = ANY(${personIds}::uuid[])`,
    deviceIds && sql`id = ANY(${deviceIds}::uuid[])`,
    // As a subquery it is one lookup for each device, however out of date the statistics are.
    sql`(SELECT ${ofPerson} FROM people WHERE (people.team_id, people.id) = (devices.team_id, devices.person_id))`,
    topic !== undefined && (await wantsTopic(db, site, topic)),
  );
}

async function wantsTopic(db: Tx, site: SiteRef, key: string): Promise<Sql> {
  const topic = await db.topic.findFirst({ where: { ...siteKey(site), key } });
  if (!topic || topic.required) return topic ? sql`TRUE` : sql`FALSE`;
  return sql`coalesce(
    (SELECT subscribed FROM topic_choices WHERE person_id = devices.person_id AND topic_id = ${topic.id}::uuid),
    ${topic.subscribedByDefault}::boolean)`;
}

export function listDevicesAfter(
  db: Tx,
  condition: Sql,
  afterId: string | null,
  limit: number,
): Promise<TargetDevice[]> {
  return queryDirect(
    db,
    sql`SELECT ${TARGET} FROM devices WHERE ${condition} AND id > ${afterId ?? NIL}::uuid ORDER BY id LIMIT ${limit}`,
  );
}

const firstOfEach = (condition: Sql, kinds: string[]) => sql`
  SELECT DISTINCT ON (person_id) ${TARGET} FROM devices WHERE ${condition}
  ORDER BY person_id, array_position(${kinds}::text[], channel), seen_at DESC`;

/** For each person, the device that was seen last on the first of `kinds` on which they have one. */
export function findFirstDevices(
  db: Tx,
  condition: Sql,
  kinds: string[],
  exceptIds: string[] = [],
): Promise<TargetDevice[]> {
  return queryDirect(db, firstOfEach(sql`${condition} AND id <> ALL(${exceptIds}::uuid[])`, kinds));
}

export interface Reach {
  people: number;
  devices: number;
  channels: Array<{ channel: ChannelKind; devices: number }>;
}

export async function countReach(
  db: Tx,
  condition: Sql,
  kinds: string[],
  onlyFirst: boolean,
): Promise<Reach> {
  const devices = onlyFirst
    ? firstOfEach(condition, kinds)
    : sql`SELECT ${TARGET} FROM devices WHERE ${condition}`;
  const rows = await db.$queryRaw<Array<{ channel: ChannelKind | null; devices: number; people: number }>>`
    SELECT channel, count(*)::integer AS devices, count(DISTINCT "personId")::integer AS people
    FROM (${devices}) reached GROUP BY ROLLUP (channel) ORDER BY channel`;
  const all = rows.find(({ channel }) => channel === null);
  return {
    people: all?.people ?? 0,
    devices: all?.devices ?? 0,
    channels: rows.flatMap(({ channel, devices }) => (channel ? [{ channel, devices }] : [])),
  };
}

/** How many deliveries the team's messages that have started are still to make. */
export async function countWaitingDeliveries(db: Tx, teamId: string): Promise<number> {
  const [row] = await db.$queryRaw<Array<{ waiting: number }>>`
    SELECT coalesce(sum(CASE WHEN expand_at IS NULL THEN total ELSE greatest(total, expected) END - sent - failed - cancelled), 0)::integer AS waiting
    FROM messages WHERE team_id = ${teamId}::uuid AND status IN ('sending', 'paused')`;
  return row?.waiting ?? 0;
}

export const replaceInAudiences = (tx: Tx, site: SiteRef, fromId: string, intoId: string): Promise<void> =>
  replaceEntry(tx, site, 'personIds', fromId, intoId);

export const renameTagInAudiences = (tx: Tx, site: SiteRef, from: string, to: string): Promise<void> =>
  replaceEntry(tx, site, 'tags', from, to);

/** In the audiences of what is still to be sent. */
async function replaceEntry(
  tx: Tx,
  site: SiteRef,
  list: 'personIds' | 'tags',
  from: string,
  to: string,
): Promise<void> {
  const replace = (column: Sql, path: string[]) => sql`
    ${column} = jsonb_set(${column}, ${path}::text[], ((${column} #> ${path}::text[]) - ${from}::text - ${to}::text) || to_jsonb(${to}::text))
    WHERE ${whereSite(site)} AND ${column} #> ${path}::text[] @> to_jsonb(${from}::text)`;
  await tx.$executeRaw`UPDATE messages SET ${replace(sql`audience`, [list])} AND expand_at IS NOT NULL`;
  await tx.$executeRaw`UPDATE message_schedules SET ${replace(sql`message`, ['to', list])}`;
}
