import { forbidden, invalidField } from '../../platform/http/problem.js';
import type { AppRef } from '../events/event.js';

export const PLATFORMS = ['apple', 'android', 'web', 'backend'] as const;
export type Platform = (typeof PLATFORMS)[number];

export const APP_KEY_TYPES = ['client', 'import'] as const;
export type AppKeyType = (typeof APP_KEY_TYPES)[number];

export const MAX_BUNDLE_ID_LENGTH = 255;

/** The app whose key a request has. */
export interface CallingApp extends AppRef {
  keyId: string;
  keyType: AppKeyType;
  platform: Platform;
  bundleId: string | null;
}

/** The check catches a key that was pasted into the wrong app. A server has no bundle. */
export function checkBundleId({ platform, bundleId }: CallingApp, sent: unknown): void {
  if (platform === 'backend' || bundleId === null || sent === bundleId) return;
  if (!sent) throw invalidField('bundle_id', 'bundle_id is required for this app');
  throw forbidden('bundle_id does not match the app that this key belongs to', 'wrong_bundle_id');
}
