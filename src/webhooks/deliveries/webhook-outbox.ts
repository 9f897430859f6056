import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { inBatches } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { type SiteEvent, SiteEventsRaised } from '../../platform/events/site-events.js';
import { newId } from '../../platform/ids.js';
import { chatBody, chatLines } from './chat-message.js';
import { lockSubscribers, type Subscriber } from './deliveries.store.js';
import { WebhookDispatcher } from './webhook-dispatcher.js';

type Site = Pick<Row.Site, 'id' | 'slug' | 'name'>;
type Message = Pick<Row.WebhookDelivery, 'events' | 'body'>;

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
    const siteEvents = events.flatMap((event) => event.siteEvents());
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
      for (const batch of inBatches(messagesFor(listener, site, siteEvents, now), 1_000)) {
        await tx.webhookDelivery.createMany({
          data: batch.map((message) => ({ id: newId(), ...common, ...message })),
        });
      }
    }
  }
}

function messagesFor(
  { events, format }: Subscriber,
  site: Site,
  siteEvents: SiteEvent[],
  now: Date,
): Message[] {
  const wanted = siteEvents.filter(({ type }) => events.length === 0 || events.includes(type));
  if (format === 'standard')
    return wanted.map(({ type, data }) => ({
      events: [type],
      body: standardBody(type, now, { site, ...data }),
    }));
  if (wanted.length === 0) return [];
  return [
    {
      events: [...new Set(wanted.map(({ type }) => type))],
      body: chatBody(format, `Copper: ${site.name}`, chatLines(wanted)),
    },
  ];
}
