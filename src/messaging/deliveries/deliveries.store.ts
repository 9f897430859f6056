import type { SiteRef } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { jsonRecord } from '../../platform/database/json-record.js';
import { allOf, sql, whereSite } from '../../platform/database/sql.js';
import type { WorkPriority } from '../../platform/due-work/due-work.js';
import { admittedPeople, loadAdmissionRules } from '../../publishing/admission.store.js';
import type { Recipient } from '../channels/channel-driver.js';
import type { SendError } from '../channels/send-failure.js';
import type { Content, Reader } from '../content/content.js';
import type { TargetDevice } from '../messages/audience.store.js';
import type { MessageLink } from './message-links.js';

export interface NewDelivery {
  id: string;
  device: TargetDevice;
}

export async function insertDeliveries(
  tx: Tx,
  message: Pick<Row.Message, 'teamId' | 'siteId' | 'id' | 'status'>,
  deliveries: NewDelivery[],
  { priority, content, now }: { priority: WorkPriority; content?: Content; now: Date },
): Promise<void> {
  const column = (name: keyof TargetDevice) => deliveries.map(({ device }) => device[name]);
  await queryDirect(
    tx,
    sql`
    INSERT INTO message_deliveries (id, team_id, site_id, message_id, person_id, device_id, channel, content, priority, held, next_attempt_at, created_at)
    SELECT id, ${message.teamId}::uuid, ${message.siteId}::uuid, ${message.id}::uuid, person_id, device_id, channel,
      ${content ? JSON.stringify(content) : null}::jsonb, ${priority}::work_priority, ${message.status === 'paused'}, ${now}, ${now}
    FROM unnest(${deliveries.map(({ id }) => id)}::uuid[], ${column('personId')}::uuid[], ${column('id')}::uuid[], ${column('channel')}::text[])
      AS given(id, person_id, device_id, channel)`,
  );
}

/** Those of the people who have no delivery of the message yet. */
export async function withoutDelivery(db: Tx, messageId: string, personIds: string[]): Promise<string[]> {
  // The expression keeps Postgres from reading all of the message's deliveries for each person.
  const rows = await queryDirect<{ id: string }>(
    db,
    sql`
    SELECT DISTINCT given.id FROM unnest(${personIds}::uuid[]) AS given(id)
    WHERE (SELECT bool_or(message_id = ${messageId}::uuid) FROM message_deliveries WHERE person_id = given.id) IS NOT TRUE`,
  );
  return rows.map(({ id }) => id);
}

const waitingIn = ({ siteId }: SiteRef, channel: string) =>
  sql`site_id = ${siteId}::uuid AND channel = ${channel} AND held = false AND priority = wanted.priority`;

const EACH_PRIORITY = sql`unnest(enum_range(NULL::work_priority)) AS wanted(priority)`;

/** Sets when the channel next has something to send. */
export async function rescheduleChannel(tx: Tx, site: SiteRef, kind: string): Promise<void> {
  await queryDirect(
    tx,
    sql`
    UPDATE channels SET send_at = CASE WHEN enabled AND paused_reason IS NULL AND due IS NOT NULL THEN greatest(due, blocked_until) END
    FROM (
      SELECT min((
        SELECT next_attempt_at FROM message_deliveries WHERE ${waitingIn(site, kind)} AND next_attempt_at IS NOT NULL
        ORDER BY next_attempt_at LIMIT 1
      )) AS due FROM ${EACH_PRIORITY}
    ) earliest
    WHERE ${whereSite(site)} AND kind = ${kind}`,
  );
}

export interface DueDelivery extends Pick<
  Row.MessageDelivery,
  | 'id'
  | 'messageId'
  | 'personId'
  | 'deviceId'
  | 'receiptToken'
  | 'attempts'
  | 'unansweredSends'
  | 'failedDeviceIds'
  | 'errorCode'
  | 'deliveredAt'
  | 'createdAt'
> {
  content: Content | null;
  /** `null` if it has been deleted. */
  device:
    | (Recipient & Pick<Row.Device, 'personId' | 'timeZone' | 'preferencesToken'> & { hasEnded: boolean })
    | null;
  person: Reader & { isBlocked: boolean; receivesMail: boolean; isAdmitted: boolean };
}

const DUE_COLUMNS = sql`id, team_id, message_id, person_id, device_id, receipt_token, attempts, unanswered_sends, error_code,
  delivered_at, failed_device_ids, created_at, content`;

/** The most urgent first, and then the longest due, or else any. */
export async function findDueDeliveries(
  db: Tx,
  site: SiteRef,
  kind: string,
  now: Date,
  { exceptIds, limit, atRandom }: { exceptIds: string[]; limit: number; atRandom: boolean },
): Promise<DueDelivery[]> {
  const isAdmitted = admittedPeople(await loadAdmissionRules(db, site));
  return queryDirect(
    db,
    sql`
    SELECT id, message_id AS "messageId", person_id AS "personId", device_id AS "deviceId", receipt_token AS "receiptToken", attempts,
      unanswered_sends AS "unansweredSends", error_code AS "errorCode", delivered_at AS "deliveredAt",
      failed_device_ids::text[] AS "failedDeviceIds", created_at AS "createdAt", content,
      (SELECT json_build_object('address', address, 'keys', keys, 'personId', person_id, 'timeZone', time_zone,
         'preferencesToken', preferences_token, 'hasEnded', ended_at IS NOT NULL) FROM devices WHERE devices.id = due.device_id) AS device,
      (SELECT json_build_object('name', name, 'email', email, 'externalId', external_id, 'language', language, 'tags', tags,
         'properties', properties, 'isBlocked', blocked_at IS NOT NULL, 'receivesMail', receives_mail, 'isAdmitted', ${isAdmitted})
       FROM people WHERE (people.team_id, people.id) = (due.team_id, due.person_id)) AS person
    FROM (
      SELECT ${DUE_COLUMNS}
      FROM ${EACH_PRIORITY}, LATERAL (
        SELECT ${DUE_COLUMNS}, next_attempt_at
        FROM message_deliveries
        WHERE ${waitingIn(site, kind)} AND next_attempt_at <= (SELECT ${now}::timestamptz) AND id <> ALL(${exceptIds}::uuid[])
        ORDER BY ${atRandom ? sql`random()` : sql`next_attempt_at`} LIMIT ${limit}
      ) of_priority
      ORDER BY wanted.priority, next_attempt_at, id LIMIT ${limit}
    ) due`,
  );
}

/**
 * Counts a send before it starts, so that one which a crash cuts short is counted too. Gives false if the delivery has been
 * cancelled, paused or rewritten since it was read.
 */
export async function beginSend(db: Tx, { id, content }: DueDelivery): Promise<boolean> {
  const rows = await queryDirect(
    db,
    sql`
    UPDATE message_deliveries SET unanswered_sends = unanswered_sends + 1
    WHERE id = ${id}::uuid AND status = 'pending' AND NOT held AND content IS NOT DISTINCT FROM ${content && JSON.stringify(content)}::jsonb
    RETURNING id`,
  );
  return rows.length > 0;
}

/** Those of the deliveries that are still waiting, oldest first. No send of them starts until the transaction ends. */
export function lockWaitingDeliveries(
  tx: Tx,
  ids: string[],
): Promise<Array<{ id: string; content: Content | null; hasBegun: boolean }>> {
  return queryDirect(
    tx,
    sql`
    SELECT id, content, unanswered_sends > 0 AS "hasBegun" FROM message_deliveries
    WHERE id = ANY(${ids}::uuid[]) AND status = 'pending' ORDER BY id FOR NO KEY UPDATE`,
  );
}

/** What the people of these deliveries were sent after `since`, by any process. */
export function findRecentSends(
  db: Tx,
  deliveries: DueDelivery[],
  since: Date,
): Promise<Array<{ deviceId: string; sentAt: Date }>> {
  return queryDirect(
    db,
    sql`
    SELECT device_id AS "deviceId", sent_at AS "sentAt" FROM message_deliveries
    WHERE person_id = ANY(${deliveries.map(({ personId }) => personId)}::uuid[]) AND sent_at > ${since}`,
  );
}

export function findDeliveryStates(
  tx: Tx,
  ids: string[],
): Promise<Array<Pick<Row.MessageDelivery, 'id' | 'status' | 'personId'>>> {
  return queryDirect(
    tx,
    sql`SELECT id, status, person_id AS "personId" FROM message_deliveries WHERE id = ANY(${ids}::uuid[])`,
  );
}

export type DeliveryUpdate = Pick<
  Row.MessageDelivery,
  | 'id'
  | 'status'
  | 'deviceId'
  | 'channel'
  | 'failedDeviceIds'
  | 'attempts'
  | 'unansweredSends'
  | 'nextAttemptAt'
  | 'errorCode'
  | 'error'
  | 'providerId'
  | 'sentAt'
> & {
  links: MessageLink[] | null;
};

const UPDATED = jsonRecord<Omit<DeliveryUpdate, 'id'>>({
  status: 'message_delivery_status',
  deviceId: 'uuid',
  channel: 'text',
  failedDeviceIds: 'uuid[]',
  attempts: 'integer',
  unansweredSends: 'integer',
  nextAttemptAt: 'timestamptz',
  errorCode: 'text',
  error: 'text',
  providerId: 'text',
  sentAt: 'timestamptz',
  links: 'jsonb',
});

const CONTENT_TO_KEEP = sql`CASE WHEN content -> 'isCopy' IS NULL THEN content END`;

export async function updateDeliveries(tx: Tx, updates: DeliveryUpdate[]): Promise<void> {
  const byId = JSON.stringify(Object.fromEntries(updates.map((update) => [update.id, update])));
  await queryDirect(
    tx,
    sql`
    UPDATE message_deliveries SET (${UPDATED.columns}, content) = (
      SELECT ${UPDATED.fields}, CASE WHEN given.status = 'pending' THEN content ELSE ${CONTENT_TO_KEEP} END
      FROM jsonb_to_record(${byId}::jsonb -> message_deliveries.id::text) AS given(${UPDATED.definition})
    )
    WHERE id = ANY(${updates.map(({ id }) => id)}::uuid[])`,
  );
}

export interface PendingFilter {
  ids?: string[];
  messageIds?: string[];
  personIds?: string[];
  channel?: string;
}

/** For each message, how many were cancelled, and which of those had content of their own. */
export function cancelDeliveries(
  tx: Tx,
  { siteId }: SiteRef,
  { ids, messageIds, personIds, channel }: PendingFilter,
  error: SendError,
): Promise<
  Array<{ messageId: string; cancelled: number; personal: Array<{ id: string; personId: string }> }>
> {
  const condition = allOf(
    sql`status = 'pending'`,
    ids && sql`id = ANY(${ids}::uuid[])`,
    messageIds && sql`message_id = ANY(${messageIds}::uuid[])`,
    personIds && sql`person_id = ANY(${personIds}::uuid[])`,
    channel && sql`site_id = ${siteId}::uuid AND channel = ${channel}`,
  );
  return queryDirect(
    tx,
    sql`
    WITH changed AS (
      UPDATE message_deliveries SET status = 'cancelled', next_attempt_at = NULL, error_code = ${error.code}, error = ${error.message},
        content = ${CONTENT_TO_KEEP}
      WHERE ${condition} RETURNING id, message_id, person_id, content IS NOT NULL AS is_personal
    )
    SELECT message_id AS "messageId", count(*)::integer AS cancelled,
      coalesce(json_agg(json_build_object('id', id, 'personId', person_id)) FILTER (WHERE is_personal), '[]') AS personal
    FROM changed GROUP BY message_id`,
  );
}
