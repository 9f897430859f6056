// Subscribing a browser, for both the portal's page and the widget.

import { tryOrNull } from './storage';

export interface PushSetup {
  publicKey: string;
  workerUrl: string;
}

export interface BrowserSubscription {
  endpoint: string;
  keys: { p256dh: string; auth: string };
}

/** What was last sent to Copper, and the device that it became. */
export interface RememberedPush {
  id: string;
  endpoint: string;
  auth: string;
  sentAt: number;
}

const RENEWAL_MS = 24 * 3_600_000;

export const isPushSupported = (): boolean => 'serviceWorker' in navigator && 'PushManager' in window;

export const ownTimeZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

const STORED = 'copper-push ';
const storageKeyOf = ({ publicKey }: PushSetup) => STORED + publicKey;

export const hasRememberedPush = (): boolean =>
  !!tryOrNull(() => Object.keys(localStorage).some((key) => key.startsWith(STORED)));

export function rememberedPush(setup: PushSetup): RememberedPush | null {
  return tryOrNull(
    () => JSON.parse(localStorage.getItem(storageKeyOf(setup)) ?? 'null') as RememberedPush | null,
  );
}

export function rememberPush(setup: PushSetup, id: string, { endpoint, keys }: BrowserSubscription): void {
  tryOrNull(() =>
    localStorage.setItem(
      storageKeyOf(setup),
      JSON.stringify({ id, endpoint, auth: keys.auth, sentAt: Date.now() }),
    ),
  );
}

export const forgetPush = (setup: PushSetup): void =>
  void tryOrNull(() => localStorage.removeItem(storageKeyOf(setup)));

/** Browsers replace a subscription without a reliable notice, so it is sent again on visits. */
export function dueForRenewal(setup: PushSetup): RememberedPush | null {
  const earlier = rememberedPush(setup);
  return earlier &&
    isPushSupported() &&
    Notification.permission === 'granted' &&
    Date.now() - earlier.sentAt > RENEWAL_MS
    ? earlier
    : null;
}

/** Call it straight from a click, because Safari asks for permission only then. Gives `null` if that is refused. */
export async function subscribeBrowser({
  publicKey,
  workerUrl,
}: PushSetup): Promise<BrowserSubscription | null> {
  if ((await Notification.requestPermission()) !== 'granted') return null;
  // A scope of its own for each key leaves the site's own service worker alone, and never meets a subscription for another key.
  const scope = new URL(`copper-push/${publicKey.slice(1, 13)}/`, new URL(workerUrl, location.href)).href;
  const registration = await navigator.serviceWorker.register(workerUrl, { scope });
  const worker = registration.installing ?? registration.waiting;
  // `navigator.serviceWorker.ready` would wait for a worker that controls this page.
  if (!registration.active && worker)
    await new Promise((resolve) =>
      worker.addEventListener(
        'statechange',
        () => /^(?:activated|redundant)$/.test(worker.state) && resolve(null),
      ),
    );
  const subscription = await registration.pushManager.subscribe({
    userVisibleOnly: true,
    applicationServerKey: publicKey,
  });
  return subscription.toJSON() as BrowserSubscription;
}
