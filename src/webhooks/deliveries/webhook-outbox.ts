import { Injectable } from '@nestjs/common';
import { KIB } from '../../format/limits.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { Clock } from '../../platform/clock.js';
import { mapInSlices } from '../../platform/concurrency/time-slices.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import {
  SITE_EVENTS,
  type SiteEvent,
  SiteEventsRaised,
  type WebhookRouting,
} from '../../platform/events/site-events.js';
import { newId } from '../../platform/ids.js';
import { chatLines, chatMessage } from './chat-message.js';
import { lockSubscribers, type Subscriber } from './deliveries.store.js';
import { WebhookDispatcher } from './webhook-dispatcher.js';
import { idsIn } from '../../platform/copies/ties.js';

type Site = Pick<Row.Site, 'id' | 'slug' | 'name'>;
type Message = Pick<Row.WebhookDelivery, 'events' | 'body' | 'ties'> & { lineTies?: string[][] };
type RoutedEvent = SiteEvent & { routing?: WebhookRouting };

const BATCH = { count: 100, bytes: 256 * KIB, sizeOf: ({ body }: Message) => body.length };

export const standardBody = (type: string, timestamp: Date, data: object): string =>
  JSON.stringify({ type, timestamp, data });

/**
 * Turns a transaction's events into deliveries just before it commits. No event is lost or sent for a change that was
 * rolled back, and a chat gets one message for a whole sync.
 */
@Injectable()
export class WebhookOutbox {
  private readonly gathered = new WeakMap<Tx, Map<string, SiteEventsRaised[]>>();

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly dispatcher: WebhookDispatcher,
    events: EventBus,
  ) {
    events.on(SiteEventsRaised, (tx, event) => this.gather(tx, event));
  }

  private gather(tx: Tx, event: SiteEventsRaised): void {
    const bySite = this.gathered.get(tx) ?? new Map<string, SiteEventsRaised[]>();
    this.gathered.set(tx, bySite);
    const earlier = bySite.get(event.site.siteId);
    if (earlier) return void earlier.push(event);

    const all = [event];
    bySite.set(event.site.siteId, all);
    this.db.beforeCommit(tx, () => this.write(tx, event.site, all));
  }

  private async write(tx: Tx, { teamId, siteId }: SiteRef, events: SiteEventsRaised[]): Promise<void> {
    const listeners = await lockSubscribers(tx, { teamId, siteId });
    if (listeners.length === 0) return;
    this.dispatcher.dispatchAfterCommit(tx);

    const site = await tx.site.findFirstOrThrow({
      where: { teamId, id: siteId },
      select: { id: true, slug: true, name: true },
    });
    const siteEvents = (
      await mapInSlices(events, ({ siteEvents, routing }) =>
        siteEvents().map((event) => ({ ...event, routing })),
      )
    ).flat();
    const now = this.clock.now();
    for (const listener of listeners) {
      const common = {
        teamId,
        siteId,
        webhookId: listener.id,
        status: 'pending' as const,
        nextAttemptAt: now,
        createdAt: now,
      };
      for (const batch of inBatches(messagesFor(listener, site, siteEvents, now), BATCH)) {
        await tx.webhookDelivery.createMany({
          data: batch.map((message) => ({ id: newId(), ...common, ...message })),
        });
      }
    }
  }
}

function* messagesFor(
  { id, events, format }: Subscriber,
  site: Site,
  siteEvents: RoutedEvent[],
  now: Date,
): Generator<Message> {
  const wanted = siteEvents.filter(({ type, routing }) => {
    if (routing?.webhookIds.includes(id)) return true;
    if (routing?.isExclusive) return false;
    return events.length === 0 ? SITE_EVENTS[type].isDefault : events.includes(type);
  });
  if (format === 'standard') {
    for (const event of wanted) {
      const body = standardBody(event.type, now, { site, ...event.data });
      yield { events: [event.type], body, ties: tiesOf(event, body) };
    }
  } else if (wanted.length > 0) {
    const lines = chatLines(wanted);
    const { body, shown } = chatMessage(
      format,
      `Copper: ${site.name}`,
      lines.map(({ text }) => text),
    );
    const lineTies = lines.slice(0, shown).map(({ event }) => tiesOf(event));
    yield {
      events: [...new Set(wanted.map(({ type }) => type))],
      body,
      ties: [...new Set(lineTies.flat())],
      lineTies: shown > 1 ? lineTies : undefined,
    };
  }
}

const tiesOf = ({ data, ties = [] }: SiteEvent, json = JSON.stringify(data)) => [...idsIn(json), ...ties];
