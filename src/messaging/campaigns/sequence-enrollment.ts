import { Injectable } from '@nestjs/common';
import { PeopleTagged } from '../../people/person.js';
import { Clock } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { DeliveryLedger } from '../deliveries/delivery-ledger.js';
import { PeopleUnsubscribed, PersonSubscribed } from '../messaging-events.js';
import { loadMessagingSettings } from '../settings/messaging-settings.dto.js';
import { stepDueAt } from './local-time.js';
import { stepsOf } from './sequence.dto.js';

/** A person's time zone is that of the device that they used last, or else the site's. */
export async function timeZonesOf(
  db: Tx,
  personIds: string[],
  fallback: string,
): Promise<(personId: string) => string> {
  const devices = await db.device.findMany({
    where: { personId: { in: personIds }, timeZone: { not: null } },
    orderBy: { seenAt: 'asc' },
    select: { personId: true, timeZone: true },
  });
  const zones = new Map(devices.map(({ personId, timeZone }) => [personId, timeZone]));
  return (personId) => zones.get(personId) ?? fallback;
}

/** Starts and stops people's way through sequences. */
@Injectable()
export class SequenceEnroller {
  constructor(
    private readonly clock: Clock,
    private readonly ledger: DeliveryLedger,
    events: EventBus,
  ) {
    events.on(PersonSubscribed, async (tx, { site, personId, topic }) => {
      const trigger = topic
        ? { trigger: 'topic' as const, triggerValue: topic }
        : { trigger: 'subscribed' as const };
      for (const sequence of await tx.sequence.findMany({
        where: { ...siteKey(site), enabled: true, ...trigger },
      }))
        await this.enroll(tx, sequence, [personId]);
    });
    events.on(PeopleTagged, async (tx, { site, people }) => {
      const tags = [...new Set(people.flatMap(({ addedTags }) => addedTags))];
      if (tags.length === 0) return;
      for (const sequence of await tx.sequence.findMany({
        where: { ...siteKey(site), enabled: true, trigger: 'tag', triggerValue: { in: tags } },
      })) {
        const tagged = people.filter(({ addedTags }) => addedTags.includes(sequence.triggerValue ?? ''));
        await this.enroll(
          tx,
          sequence,
          tagged.map(({ id }) => id),
        );
      }
    });
    events.on(PeopleUnsubscribed, (tx, event) => this.stop(tx, event));
  }

  private async enroll(tx: Tx, sequence: Row.Sequence, personIds: string[]): Promise<void> {
    const now = this.clock.now();
    const zoneOf = await timeZonesOf(tx, personIds, (await loadMessagingSettings(tx, sequence)).timeZone);
    const [first = {}] = stepsOf(sequence);
    const dueIn = new Map(
      [...new Set(personIds.map(zoneOf))].map((zone) => [zone, stepDueAt(now, zone, first)]),
    );
    const data = personIds.map((personId) => ({
      teamId: sequence.teamId,
      sequenceId: sequence.id,
      personId,
      nextStepAt: dueIn.get(zoneOf(personId)),
      waitingSince: now,
      createdAt: now,
    }));
    await tx.sequenceEnrollment.createMany({ data, skipDuplicates: true });
  }

  /** A step that is still waiting to be sent is cancelled too. */
  private async stop(tx: Tx, { site, personIds, topic }: PeopleUnsubscribed): Promise<void> {
    const where = {
      personId: { in: personIds },
      ...(topic && { sequence: { trigger: 'topic' as const, triggerValue: topic } }),
    };
    const all = await tx.sequenceEnrollment.findMany({ where, select: { lastDeliveryId: true } });
    if (all.length === 0) return;
    await tx.sequenceEnrollment.updateMany({
      where: { ...where, nextStepAt: { not: null } },
      data: { nextStepAt: null, stoppedAt: this.clock.now() },
    });
    await this.ledger.cancel(
      tx,
      site,
      { ids: all.flatMap(({ lastDeliveryId }) => lastDeliveryId ?? []) },
      'unsubscribed',
    );
  }
}
