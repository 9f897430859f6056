import { MINUTE, SECOND } from '../clock.js';

const PAUSE = 15 * SECOND;
const FIRST_GAP = SECOND / 10;
const MAX_GAP = 2 * SECOND;
const GAP_HALF_LIFE = 2 * MINUTE;

/**
 * How fast this process hands mail to a server that has said to slow down. It pauses, and then leaves a gap between two
 * mails. Each further complaint doubles the gap, and without one it fades.
 */
export class MailPace {
  private pausedUntil = 0;
  private gapMs = 0;
  private nextStartAt = 0;

  slowDown(now: Date): void {
    // The mails that were under way together are all refused, which is one complaint.
    if (this.pauseLeft(now) > 0) return;
    this.gapMs = Math.min(Math.max(2 * this.gapAt(now), FIRST_GAP), MAX_GAP);
    this.pausedUntil = now.getTime() + PAUSE;
  }

  /** In milliseconds. */
  pauseLeft(now: Date): number {
    return Math.max(0, this.pausedUntil - now.getTime());
  }

  /** Takes the next free moment, and gives the milliseconds until then. */
  reserve(now: Date): number {
    const startAt = Math.max(now.getTime(), this.nextStartAt);
    this.nextStartAt = startAt + Math.floor(this.gapAt(now));
    return startAt - now.getTime();
  }

  private gapAt(now: Date): number {
    return this.gapMs / 2 ** (Math.max(0, now.getTime() - this.pausedUntil) / GAP_HALF_LIFE);
  }
}
