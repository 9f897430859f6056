import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Interval } from '@nestjs/schedule';
import { SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Log } from '../logger.js';

/** Each second, lets every feature find what is due and enqueue it. None runs twice at once. */
@Injectable()
export class Ticker implements OnModuleDestroy {
  private readonly finders = new Map<string, () => Promise<void>>();
  private readonly running = new Map<string, Promise<unknown>>();

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  register(what: string, enqueueDue: () => Promise<void>): void {
    this.finders.set(what, enqueueDue);
  }

  @Interval(SECOND)
  tick(): void {
    if (!this.settings.runsJobs) return;
    for (const [what, enqueueDue] of this.finders) {
      if (this.running.has(what)) continue;
      const attempt = enqueueDue().catch((err: unknown) =>
        this.log.warn({ err }, `could not look for due ${what}`),
      );
      this.running.set(
        what,
        attempt.finally(() => this.running.delete(what)),
      );
    }
  }

  async onModuleDestroy(): Promise<void> {
    this.finders.clear();
    await Promise.all(this.running.values());
  }
}
