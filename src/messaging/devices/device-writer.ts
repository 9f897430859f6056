import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { getPerson, toEventPerson } from '../../people/person.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { asJson, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { sha256 } from '../../platform/hash.js';
import { Problem } from '../../platform/http/problem.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import type { PushKeys } from '../channels/channel-driver.js';
import { CHANNEL_NAMES, type ChannelKind } from '../channels/channel-kinds.js';
import { addToDays } from '../deliveries/counts.store.js';
import { PeopleUnsubscribed, PersonSubscribed } from '../messaging-events.js';
import { GreetingsService } from './greetings.service.js';

const MAX_DEVICES_OF_PERSON = 20;

export type NewDevice = { channel: ChannelKind; address: string; keys?: PushKeys | null } & Partial<
  Pick<Row.Device, 'browser' | 'os' | 'deviceType' | 'timeZone' | 'visitorKey' | 'tokenHash'>
>;

export const findDevice = (
  db: Tx,
  site: SiteRef,
  channel: ChannelKind,
  address: string,
): Promise<Row.Device | null> =>
  db.device.findUnique({
    where: { addressHash_siteId_channel: { addressHash: sha256(address), siteId: site.siteId, channel } },
  });

export async function getOpenChannel(db: Tx, site: SiteRef, kind: ChannelKind): Promise<Row.Channel> {
  const channel = await db.channel.findFirst({ where: { ...siteKey(site), kind, enabled: true } });
  if (!channel) throw new Problem(404, 'channel_off', `This site does not send by ${CHANNEL_NAMES[kind]}.`);
  return channel;
}

/** The one place where devices start and end, so that figures, events and greetings follow. Callers hold the messaging lock. */
@Injectable()
export class DeviceWriter {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly quotas: QuotaService,
    private readonly greetings: GreetingsService,
  ) {}

  /** An address that is already known stays one device, which now belongs to this person. `stored` is the device to update, if its address has changed. */
  async subscribe(
    tx: Tx,
    site: SiteRef,
    personId: string,
    { keys, ...fields }: NewDevice,
    stored?: Row.Device,
  ): Promise<Row.Device> {
    const { channel, address } = fields;
    const now = this.clock.now();
    const before = (await findDevice(tx, site, channel, address)) ?? stored;
    const isNew = !before || before.endedAt !== null;
    if (isNew) await this.quotas.checkQuota(tx, site.teamId, 'devices');
    const data = {
      ...fields,
      personId,
      addressHash: sha256(address),
      keys: keys ? asJson(keys) : undefined,
      endedAt: null,
      endReason: null,
      seenAt: now,
    };
    // The old link to its preferences must not open those of another person.
    const preferencesToken = before?.personId === personId ? undefined : randomUUID();
    const device = before
      ? await tx.device.update({ where: { id: before.id }, data: { ...data, preferencesToken } })
      : await tx.device.create({ data: { ...siteKey(site), ...data, createdAt: now } });
    const all = await tx.device.findMany({
      where: { personId, endedAt: null },
      orderBy: { seenAt: 'desc' },
      select: { id: true },
    });
    await this.end(
      tx,
      site,
      all.slice(MAX_DEVICES_OF_PERSON).map(({ id }) => id),
      'gone',
    );
    if (!isNew) return device;

    const person = await getPerson(tx, site, personId);
    await addToDays(tx, site, [{ at: now, channel, subscribed: 1 }]);
    const event = { device: { id: device.id, channel }, person: toEventPerson(person) };
    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(site), () => [{ type: 'subscription.created', data: event }]),
    );
    // An endpoint that a browser has replaced is no new subscriber to greet.
    if (stored) return device;
    await this.greetings.welcome(tx, device);
    if (all.length === 1) await this.events.publish(tx, new PersonSubscribed(site, personId));
    return device;
  }

  /** Records a chat that can be answered, but has not subscribed. */
  addUnsubscribed(
    tx: Tx,
    site: SiteRef,
    personId: string,
    { channel, address }: NewDevice,
  ): Promise<Row.Device> {
    const now = this.clock.now();
    const device = { personId, channel, address, addressHash: sha256(address), seenAt: now, createdAt: now };
    return tx.device.create({
      data: { ...siteKey(site), ...device, endedAt: now, endReason: 'unsubscribed' },
    });
  }

  /** At the wish of its person. */
  async unsubscribe(tx: Tx, device: Row.Device): Promise<void> {
    if (device.endedAt)
      return void (await tx.device.update({ where: { id: device.id }, data: { endReason: 'unsubscribed' } }));
    await this.end(tx, device, [device.id], 'unsubscribed');
    await this.greetings.goodbye(tx, device);
  }

  /** The row stays, so that a chat that comes back finds its person, and so that a refusal is remembered. */
  async end(
    tx: Tx,
    site: SiteRef,
    ids: string[],
    reason: 'unsubscribed' | 'gone' | 'signed_out' | 'deleted',
  ): Promise<void> {
    if (ids.length === 0) return;
    const now = this.clock.now();
    const ended = await tx.device.updateManyAndReturn({
      where: { id: { in: ids }, endedAt: null },
      data: { endedAt: now, endReason: reason === 'deleted' ? 'unsubscribed' : reason },
      select: { id: true, channel: true, personId: true },
    });
    const personIds = [...new Set(ended.map(({ personId }) => personId))];
    const people = await tx.person.findMany({
      where: { teamId: site.teamId, id: { in: personIds } },
      select: {
        id: true,
        externalId: true,
        email: true,
        name: true,
        devices: { where: { endedAt: null }, select: { id: true } },
      },
    });
    await addToDays(
      tx,
      site,
      ended.map(({ channel }) => ({ at: now, channel, unsubscribed: 1 })),
    );
    for (const { devices, ...person } of people) {
      const events = ended
        .filter(({ personId }) => personId === person.id)
        .map(({ id, channel }) => ({
          type: 'subscription.deleted' as const,
          data: { device: { id, channel: channel as ChannelKind }, person, reason },
        }));
      await this.events.publish(tx, new SiteEventsRaised(siteKey(site), () => events));
    }
    const leaving = people
      .filter(({ devices }) => reason === 'unsubscribed' || devices.length === 0)
      .map(({ id }) => id);
    if (leaving.length > 0) await this.events.publish(tx, new PeopleUnsubscribed(site, leaving));
  }
}
