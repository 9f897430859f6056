import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../platform/clock.js';
import { yieldIfBusy } from '../../platform/concurrency/time-slices.js';
import type { ChannelDriver } from '../channels/channel-driver.js';

const SLOW_SEND = 2 * SECOND;

/** Limits how many sends are under way and how quickly they start. A send counts until its result has been stored. */
export class SendWindow {
  private readonly running = new Map<string, { startedAt: number; ended: Promise<void> }>();
  private nextStartAt = 0;
  private onEnded?: () => void;
  /** The first error that a send has rejected with. */
  private failure?: { error: unknown };

  constructor(private readonly limits: ChannelDriver['limits']) {
    // The turn before this one may have sent just now.
    this.pace();
  }

  get ids(): string[] {
    return [...this.running.keys()];
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  get hasSlowSend(): boolean {
    const [oldest] = this.running.values();
    return oldest !== undefined && performance.now() - oldest.startedAt > SLOW_SEND;
  }

  async waitForRoom(): Promise<void> {
    while (this.running.size >= this.limits.inFlight) await this.anyEnded();
    const wait = this.nextStartAt - performance.now();
    await (wait > 0 ? sleep(wait) : yieldIfBusy());
  }

  /** Call it when a request goes to the provider. */
  pace(): void {
    const { perSecond } = this.limits;
    if (perSecond) this.nextStartAt = performance.now() + SECOND / perSecond;
  }

  add(id: string, send: Promise<void>): void {
    const ended = send
      .catch((error: unknown) => void (this.failure ??= { error }))
      .then(() => {
        this.running.delete(id);
        this.onEnded?.();
      });
    this.running.set(id, { startedAt: performance.now(), ended });
  }

  anyEnded(): Promise<void> {
    return new Promise((resolve) => (this.onEnded = resolve));
  }

  /** Waits for all of them, and then throws what the first has failed with. */
  async drain(): Promise<void> {
    await Promise.all([...this.running.values()].map(({ ended }) => ended));
    if (this.failure) throw this.failure.error;
  }
}
