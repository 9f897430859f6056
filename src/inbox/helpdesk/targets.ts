import type { Row } from '../../platform/database/database.js';
import { isOpen } from '../thread.js';
import { type Target, TARGETS } from './target-names.js';

export type Timing = Pick<
  Row.Feedback,
  'status' | 'firstResponseDueAt' | 'firstRespondedAt' | 'resolutionDueAt' | 'resolvedAt' | 'reportedBreaches'
>;

export function timesOf(timing: Timing, target: Target): { dueAt: Date | null; metAt: Date | null } {
  return target === 'firstResponse'
    ? { dueAt: timing.firstResponseDueAt, metAt: timing.firstRespondedAt }
    : { dueAt: timing.resolutionDueAt, metAt: timing.resolvedAt };
}

const unreported = (timing: Timing) => TARGETS.filter((target) => !timing.reportedBreaches.includes(target));

export function unreportedBreachesOf(timing: Timing, now: Date): Target[] {
  return unreported(timing).filter((target) => {
    const { dueAt, metAt } = timesOf(timing, target);
    // Closing a ticket stops the clock, so one that is closed in time without a reply neither meets nor misses that target.
    const stoppedAt = metAt ?? timing.resolvedAt;
    return dueAt !== null && (stoppedAt ? stoppedAt > dueAt : now >= dueAt);
  });
}

export function nextBreachOf(timing: Timing): Date | null {
  const times = unreported(timing).flatMap((target) => {
    const { dueAt, metAt } = timesOf(timing, target);
    return dueAt && !metAt && isOpen(timing) ? [dueAt.getTime()] : [];
  });
  return times.length > 0 ? new Date(Math.min(...times)) : null;
}
