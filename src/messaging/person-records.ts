import { Injectable } from '@nestjs/common';
import { ActivityService } from '../people/activity/activity.service.js';
import { PersonErasing, PersonRemoving } from '../people/person-removal.service.js';
import { TagRenamed } from '../people/tags/person-tags.service.js';
import { Clock } from '../platform/clock.js';
import { siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { addToDays } from './deliveries/counts.store.js';
import { DeliveryLedger } from './deliveries/delivery-ledger.js';
import { renameTagInAudiences, replaceInAudiences } from './messages/audience.store.js';
import { deleteDeliveriesOfPerson } from './deliveries/delivery-removal.store.js';

/** Keeps what messaging holds about a person in step with their activity list, a merge and an erasure. */
@Injectable()
export class PersonRecords {
  constructor(events: EventBus, clock: Clock, ledger: DeliveryLedger, activity: ActivityService) {
    activity.register(
      {
        type: 'device',
        permission: 'people:read',
        from: 'devices',
        columns: {
          id: 'id',
          text: 'channel',
          details:
            "jsonb_build_object('address', address, 'browser', browser, 'os', os, 'deviceType', device_type, 'timeZone', time_zone, 'endedAt', ended_at)",
          createdAt: 'created_at',
        },
      },
      {
        type: 'topic',
        permission: 'people:read',
        from: 'topic_choices choice JOIN topics topic ON (topic.team_id, topic.id) = (choice.team_id, choice.topic_id)',
        columns: {
          id: 'topic.id',
          text: "CASE WHEN subscribed THEN '✓ ' ELSE '✗ ' END || topic.title",
          details: "jsonb_build_object('key', key, 'subscribed', subscribed)",
          createdAt: 'choice.created_at',
        },
      },
      {
        type: 'delivery',
        permission: 'messages:read',
        from: `message_deliveries delivery JOIN messages message ON (message.team_id, message.id) = (delivery.team_id, delivery.message_id),
          LATERAL (SELECT coalesce(delivery.content, message.content) AS sent) content`,
        personColumn: 'delivery.person_id',
        where: "delivery.status = 'sent'",
        columns: {
          id: 'delivery.id',
          // People can read this list, and a template may hold what is meant for others.
          text: "CASE WHEN content.sent -> 'vars' IS NULL THEN coalesce(content.sent ->> 'title', content.sent ->> 'text') END",
          details:
            "jsonb_build_object('channel', channel, 'deliveredAt', delivered_at, 'shownAt', shown_at, 'clickedAt', clicked_at)",
          createdAt: 'sent_at',
        },
      },
    );

    events.on(
      PersonRemoving,
      (tx, { person, into }) => into && replaceInAudiences(tx, person, person.id, into.id),
    );
    events.on(TagRenamed, async (tx, { site, from, to }) => {
      await renameTagInAudiences(tx, site, from, to);
      await tx.sequence.updateMany({
        where: { ...siteKey(site), trigger: 'tag', triggerValue: from },
        data: { triggerValue: to },
      });
    });
    // The exclusive lock on the site's people keeps every other change to its messages out.
    events.on(PersonErasing, async (tx, { person }) => {
      const devices = await tx.device.findMany({
        where: { personId: person.id, endedAt: null },
        select: { channel: true },
      });
      await addToDays(
        tx,
        person,
        devices.map(({ channel }) => ({ at: clock.now(), channel, unsubscribed: 1 })),
      );
      await ledger.cancel(tx, person, { personIds: [person.id] }, 'unsubscribed');
      await deleteDeliveriesOfPerson(tx, person.id);
      await tx.messageSchedule.deleteMany({
        where: { ...siteKey(person), message: { path: ['to', 'personIds'], equals: [person.id] } },
      });
    });
  }
}
