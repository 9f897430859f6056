import { randomUUID } from 'node:crypto';
import type { SiteRef } from '../../platform/access/scope.js';
import { MINUTE } from '../../platform/clock.js';

export const LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export type Level = (typeof LEVELS)[number];

export const PHASES = ['start', 'complete', 'fail', 'cancel', 'record'] as const;
export type Phase = (typeof PHASES)[number];

export const DATA_MODES = ['production', 'development', 'all'] as const;
export type DataMode = (typeof DATA_MODES)[number];

export const METRIC_SLUG = /^[a-z\d-]{1,100}$/;
export const METRIC_SLUG_RULE = 'must be lower-case letters, digits and hyphens';

/** The message of a page view in a browser, and of a screen that an app shows. */
export const SCREEN_VIEW = 'sdk:screen_appeared';

export const ANONYMOUS_PREFIX = 'owl_anon_';
export const MAX_USER_ID_LENGTH = 255;

/** How far a device's clock may be ahead. */
export const MAX_FUTURE = 5 * MINUTE;

export type AppRef = SiteRef & { appId: string };

/** An event as an app has sent it, once it has been read. */
export interface SentEvent {
  clientEventId: string | null;
  sessionId: string;
  userId: string | null;
  level: Level;
  message: string;
  sourceModule: string | null;
  screenName: string | null;
  attributes: Record<string, string> | null;
  experiments: Record<string, string> | null;
  environment: string | null;
  osVersion: string | null;
  appVersion: string | null;
  buildNumber: string | null;
  deviceModel: string | null;
  locale: string | null;
  sdkName: string | null;
  sdkVersion: string | null;
  preferredLanguage: string | null;
  supportedLanguages: string[] | null;
  isDev: boolean;
  /** In ISO 8601 and UTC, with milliseconds. `null` if the app has not said. */
  timestamp: string | null;
  metric: string | null;
  phase: Phase | null;
  durationMs: number | null;
  step: string | null;
}

export interface NewEvent extends SentEvent {
  id: string;
  keyId: string;
  occurredAt: string;
  receivedAt: string;
}

export interface StoredEvent extends Omit<NewEvent, 'timestamp' | 'occurredAt' | 'receivedAt'> {
  appId: string;
  issueId: string | null;
  occurredAt: Date;
  receivedAt: Date;
}

/** The fields by which metrics are rolled up, filtered and grouped. */
export const DIMENSIONS = ['appId', 'appVersion', 'deviceModel', 'osVersion', 'environment'] as const;
export type Dimension = (typeof DIMENSIONS)[number];

export interface EventFilter extends SiteRef, Partial<Record<Dimension, string>> {
  since?: Date;
  /** Events at this instant are left out. */
  before?: Date;
  dataMode: DataMode;
  userId?: string;
  sessionId?: string;
  issueId?: string;
  level?: Level[];
  screenName?: string;
  metric?: string;
  phase?: Phase;
  trackingId?: string;
  /** Part of the message. */
  q?: string;
}

export type PeriodFilter = EventFilter & { since: Date; before: Date };

/** Prisma's `where` for a table with the column `is_dev`. */
export const inDataMode = (mode: DataMode = 'production') =>
  mode === 'all' ? {} : { isDev: mode === 'development' };

function timePrefixOf(instant: Date): string {
  const time = instant.getTime().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}`;
}

/** Gives UUIDv7s in ascending order, for the events of one write. */
export function eventIdsAt(instant: Date): () => string {
  const prefix = `${timePrefixOf(instant)}-7${randomUUID().slice(15, 32)}`;
  let count = 0;
  return () => prefix + (count++).toString(16).padStart(4, '0');
}

/** Sorts after the ids of all events that were stored before this instant, and before all others. */
export const eventIdBoundary = (instant: Date): string => `${timePrefixOf(instant)}-0000-0000-000000000000`;
