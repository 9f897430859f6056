export const SECOND = 1_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The one source of the time, also for SQL, so that tests can move it. */
export class Clock {
  now(): Date {
    return new Date();
  }
}

export const addMs = (instant: Date, ms: number): Date => new Date(instant.getTime() + ms);

/** As YYYY-MM, in UTC. */
export const monthOf = (instant: Date): string => instant.toISOString().slice(0, 7);
