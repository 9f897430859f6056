import { LRUCache } from 'lru-cache';
import { SECOND } from '../../platform/clock.js';

/** A postponed delivery that has not come back after this long has probably been cancelled. */
const MAX_ABSENCE = 2 * SECOND;
const RECHECK_AFTER = SECOND / 10;

interface DeviceQueue {
  freeAt: number;
  postponedIds: Set<string>;
}

/** Leaves a gap between two messages to one device, and lets none overtake an older one that waits for its gap. */
export class DeviceGaps {
  private readonly queues = new LRUCache<string, DeviceQueue>({ max: 10_000 });

  /** Gives the time to ask again, or `null` if the delivery may go now. Ids sort by age. */
  postpone({ id, deviceId }: { id: string; deviceId: string }, gapMs: number, now: Date): Date | null {
    const time = now.getTime();
    const queue = this.queueOf(deviceId, time);
    if (time < queue.freeAt || [...queue.postponedIds].some((other) => other < id)) {
      queue.postponedIds.add(id);
      return new Date(time < queue.freeAt ? queue.freeAt : time + RECHECK_AFTER);
    }
    queue.postponedIds.delete(id);
    queue.freeAt = time + gapMs;
    return null;
  }

  /** For a message that another process may have sent. */
  noteSend(deviceId: string, sentAt: Date, gapMs: number): void {
    const queue = this.queueOf(deviceId, sentAt.getTime());
    queue.freeAt = Math.max(queue.freeAt, sentAt.getTime() + gapMs);
  }

  private queueOf(deviceId: string, time: number): DeviceQueue {
    const known = this.queues.get(deviceId);
    const queue =
      known && time < known.freeAt + MAX_ABSENCE ? known : { freeAt: 0, postponedIds: new Set<string>() };
    this.queues.set(deviceId, queue);
    return queue;
  }
}
