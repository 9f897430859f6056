import { Injectable, type Type } from '@nestjs/common';
import type { Tx } from '../database/database.js';

type Listener<Event> = (tx: Tx, event: Event) => unknown;

/**
 * Lets a feature announce a change without knowing who listens. Listeners run inside the change's own
 * transaction, so what they write is committed or rolled back with it.
 */
@Injectable()
export class EventBus {
  private readonly listeners = new Map<unknown, Array<Listener<never>>>();

  on<Event extends object>(type: Type<Event>, listener: Listener<Event>): void {
    this.listeners.set(type, [...(this.listeners.get(type) ?? []), listener]);
  }

  async publish(tx: Tx, event: object): Promise<void> {
    for (const listener of this.listeners.get(event.constructor) ?? []) await listener(tx, event as never);
  }
}
