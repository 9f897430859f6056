// Sends a page's views, events, metrics, steps and errors to Copper. docs/guides/analytics.md describes its use.
import { withoutUrlSecrets } from '../../../src/format/text/url-secrets';

type Attributes = Record<string, unknown>;
type Level = 'info' | 'warn' | 'error';

const FLUSH_DELAY_MS = 2_000;
const MAX_RETRY_DELAY_MS = 60_000;
const MAX_WAITING = 500;
const MAX_ERRORS_PER_PAGE = 50;
const BATCH_EVENTS = 50;
/** Browsers allow 64 KiB in all for the requests that outlive their page. A character can take three bytes. */
const BATCH_CHARACTERS = 16_000;

const script = document.currentScript as HTMLScriptElement;
const { key = '', version, bundleId, dev, remember, views } = script.dataset;
const urlOf = (route: string) => new URL(`${route}?key=${encodeURIComponent(key)}`, script.src).href;

/** `crypto.randomUUID` exists only on https. */
const newId = () =>
  [...crypto.getRandomValues(new Uint8Array(16))]
    .map((byte) => byte.toString(16).padStart(2, '0'))
    .join('')
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');

/** Reads a value, or writes it. Storage throws where the visitor has blocked it, and the value then lasts for one page. */
function stored(
  area: 'sessionStorage' | 'localStorage',
  name: string,
  fallback: string,
  isReplaced = false,
): string {
  try {
    const item = `copper:${key.slice(-8)}:${name}`;
    const value = (isReplaced ? null : window[area].getItem(item)) ?? fallback;
    window[area].setItem(item, value);
    return value;
  } catch {
    return fallback;
  }
}

const userArea = remember === undefined ? 'sessionStorage' : 'localStorage';
const sessionId = stored('sessionStorage', 'session', newId());
const anonymousId = () => `owl_anon_${newId()}`;
let userId = stored(userArea, 'user', anonymousId());
const experiments: Record<string, string> = {};

/** Events as JSON. Each stays here until Copper has acknowledged it. Copper stores one that is sent twice once. */
let waiting: string[] = [];
let timer: number | undefined;
let delayMs = FLUSH_DELAY_MS;
let lastTime = 0;
let errorCount = 0;
let lastPath: string | undefined;

/** The URLs in a stack or a message can hold tokens, which should not leave the page. */
const textOf = (value: unknown, maxLength: number) => withoutUrlSecrets(String(value)).slice(0, maxLength);

function log(level: Level, message: unknown, attributes?: Attributes): void {
  // A closed funnel needs each step to be later than the one before.
  lastTime = Math.max(Date.now(), lastTime + 1);
  const texts = Object.entries(attributes ?? {})
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => [name, textOf(value, name === '_error_stack' ? 4_000 : 200)]);
  const event = {
    client_event_id: newId(),
    session_id: sessionId,
    user_id: userId,
    level,
    message: textOf(message, 2_000),
    // The query and the fragment are left out, because they can hold tokens and addresses.
    screen_name: location.pathname,
    custom_attributes: Object.fromEntries(texts) as Attributes,
    experiments,
    environment: 'web',
    app_version: version,
    locale: navigator.language,
    is_dev: dev !== undefined,
    sdk_name: 'copper-browser',
    timestamp: new Date(lastTime).toISOString(),
  };
  waiting = [...waiting.slice(1 - MAX_WAITING), JSON.stringify(event)];
  timer ??= setTimeout(() => void flush(), delayMs);
}

function batchesOf(events: string[]): string[][] {
  const batches: string[][] = [];
  let size = 0;
  for (const event of events) {
    const last = batches.at(-1);
    size += event.length;
    if (last && last.length < BATCH_EVENTS && size <= BATCH_CHARACTERS) last.push(event);
    else {
      batches.push([event]);
      size = event.length;
    }
  }
  return batches;
}

const bodyOf = (batch: string[]) =>
  `{"bundle_id":${JSON.stringify(bundleId ?? null)},"events":[${batch.join()}]}`;

/** Gives false if it is worth trying again. Plain text needs no preflight request. */
const post = (route: string, body: string, keepalive = false) =>
  fetch(urlOf(route), { method: 'POST', body, credentials: 'omit', keepalive }).then(
    ({ status }) => status < 500 && status !== 429,
    () => false,
  );

function forget(batch: string[]): void {
  waiting = waiting.filter((event) => !batch.includes(event));
}

async function flush(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  for (const batch of batchesOf(waiting)) {
    if (!(await post('ingest', bodyOf(batch)))) {
      delayMs = Math.min(2 * delayMs, MAX_RETRY_DELAY_MS);
      timer ??= setTimeout(() => void flush(), delayMs);
      return;
    }
    delayMs = FLUSH_DELAY_MS;
    forget(batch);
  }
}

function flushOnLeaving(): void {
  for (const batch of batchesOf(waiting))
    if (navigator.sendBeacon(urlOf('ingest'), bodyOf(batch))) forget(batch);
}

function view(): void {
  const referrer = lastPath === undefined && /^https?:\/\/([^/]+)/.exec(document.referrer)?.[1];
  lastPath = location.pathname;
  log('info', 'sdk:screen_appeared', { _referrer: referrer && referrer !== location.host ? referrer : null });
}

function error(cause: unknown, attributes?: Attributes): void {
  if (++errorCount > MAX_ERRORS_PER_PAGE) return;
  const { message, name, stack } = cause instanceof Error ? cause : ({} as Partial<Error>);
  log('error', message || name || String(cause) || 'Error', {
    _error_type: name,
    _error_stack: stack,
    ...attributes,
  });
}

function startOperation(slug: string, attributes?: Attributes) {
  const tracking = { tracking_id: newId() };
  const startedAt = performance.now();
  const end = (phase: string, more?: Attributes) =>
    log(phase === 'fail' ? 'error' : 'info', `metric:${slug}:${phase}`, {
      ...more,
      ...tracking,
      duration_ms: Math.round(performance.now() - startedAt),
    });
  log('info', `metric:${slug}:start`, { ...attributes, ...tracking });
  return {
    complete: (more?: Attributes) => end('complete', more),
    fail: (cause: unknown, more?: Attributes) => end('fail', { ...more, error: cause }),
    cancel: (more?: Attributes) => end('cancel', more),
  };
}

/** `null` signs the user out, and starts a new anonymous id. */
function identify(id: string | number | null): void {
  const before = userId;
  const wasAnonymous = before.startsWith('owl_anon_');
  if (!id && wasAnonymous) return;
  userId = stored(userArea, 'user', id ? String(id) : anonymousId(), true);
  if (wasAnonymous)
    void post('identity/claim', JSON.stringify({ anonymous_id: before, user_id: userId }), true);
}

const api = {
  track: (name: string, attributes?: Attributes) => log('info', name, attributes),
  step: (name: string, attributes?: Attributes) => log('info', `step:${name}`, attributes),
  recordMetric: (slug: string, attributes?: Attributes) => log('info', `metric:${slug}:record`, attributes),
  setExperiment: (name: string, variant: string) => void (experiments[name] = variant),
  startOperation,
  identify,
  error,
  view,
  flush,
};
Object.assign(window, { copperAnalytics: api });

addEventListener('error', (event) => error(event.error ?? event.message, { _unhandled: true }));
addEventListener('unhandledrejection', (event) => error(event.reason, { _unhandled: true }));
addEventListener('pagehide', flushOnLeaving);
// A phone may end a hidden page without telling it.
document.addEventListener('visibilitychange', () => document.hidden && flushOnLeaving());

if (views !== 'manual') {
  const viewIfMoved = () => location.pathname !== lastPath && view();
  for (const method of ['pushState', 'replaceState'] as const) {
    const original = history[method].bind(history);
    history[method] = (...parameters) => {
      original(...parameters);
      viewIfMoved();
    };
  }
  addEventListener('popstate', viewIfMoved);
  addEventListener('pageshow', ({ persisted }) => persisted && view());
  view();
}

export {};
