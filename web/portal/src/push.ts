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
  /** The site's id for the user who has been signed in here since. */
  user?: string;
}

const RENEWAL_MS = 24 * 3_600_000;

export const isPushSupported = (): boolean => 'serviceWorker' in navigator && 'PushManager' in window;

export const ownTimeZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

const STORED = 'copper-push ';
const storageKeyOf = ({ publicKey }: PushSetup) => STORED + publicKey;

const rememberedKeys = () =>
  tryOrNull(() =>
    Object.keys(localStorage).flatMap((key) => (key.startsWith(STORED) ? key.slice(STORED.length) : [])),
  ) ?? [];

export const hasRememberedPush = (): boolean => rememberedKeys().length > 0;

/** A scope of its own for each key leaves the site's own service worker alone, and never meets a subscription for another key. */
const scopeOf = ({ publicKey, workerUrl }: PushSetup) =>
  new URL(`copper-push/${publicKey.slice(1, 13)}/`, new URL(workerUrl, location.href)).href;

export function rememberedPush(setup: PushSetup): RememberedPush | null {
  return tryOrNull(
    () => JSON.parse(localStorage.getItem(storageKeyOf(setup)) ?? 'null') as RememberedPush | null,
  );
}

function store(setup: PushSetup, push: RememberedPush): void {
  tryOrNull(() => localStorage.setItem(storageKeyOf(setup), JSON.stringify(push)));
}

export function rememberPush(
  setup: PushSetup,
  id: string,
  { endpoint, keys }: BrowserSubscription,
  user?: string,
): void {
  store(setup, {
    id,
    endpoint,
    auth: keys.auth,
    sentAt: Date.now(),
    user: user ?? rememberedPush(setup)?.user,
  });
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
  const registration = await navigator.serviceWorker.register(workerUrl, {
    scope: scopeOf({ publicKey, workerUrl }),
  });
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

/**
 * Unsubscribes this browser if it was subscribed for another of the site's users. `user` is `null` once they have signed
 * out. The push service then refuses Copper's next push, which goes to the person in another way.
 */
export async function keepPushOnlyFor(user: string | null, workerUrl: string): Promise<void> {
  for (const publicKey of rememberedKeys()) {
    const setup = { publicKey, workerUrl };
    const push = rememberedPush(setup);
    if (push && user && !push.user) store(setup, { ...push, user });
    if (!push?.user || push.user === user) continue;
    const registration = await navigator.serviceWorker.getRegistration(scopeOf(setup));
    // Without a worker of Copper's, this would be the site's own.
    if (registration?.scope === scopeOf(setup))
      await (await registration.pushManager.getSubscription())?.unsubscribe();
    forgetPush(setup);
  }
}
