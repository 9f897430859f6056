import { isLongerThan } from '../../format/text/characters.js';
import { isBlank, isList, isObject } from '../../format/text/json.js';
import { withoutUrlSecrets } from '../../format/text/url-secrets.js';
import { DAY } from '../../platform/clock.js';
import type { Platform } from '../apps/app.js';
import { LEVELS, MAX_USER_ID_LENGTH, METRIC_SLUG, type Phase, type SentEvent } from '../events/event.js';
import { MAX_LABEL_LENGTH, readSessionId, readText, readTimestamp, toClientEventId } from './read-values.js';

const MAX_MESSAGE_CHARACTERS = 2_000;
const MAX_PATH_CHARACTERS = 500;
const MAX_ATTRIBUTES = 100;
const MAX_EXPERIMENTS = 50;
const MAX_LANGUAGES = 100;
const MAX_VALUE_CHARACTERS = 200;
const MAX_STACK_CHARACTERS = 16_000;
const MAX_DURATION_MS = 1e12;

/** Older events need an import key. */
export const MAX_EVENT_AGE = 30 * DAY;

const ENVIRONMENTS: Record<Platform, readonly string[]> = {
  apple: ['ios', 'ipados', 'macos', 'watchos', 'tvos', 'visionos'],
  android: ['android'],
  web: ['web'],
  backend: ['backend'],
};

export interface ReadingRules {
  platform: Platform;
  /** In ISO 8601, as timestamps are compared as text. `null` for an import. */
  earliest: string | null;
  latest: string;
}

/** Gives the event, or the reason why it is refused. */
export function readEvent(sent: unknown, { platform, earliest, latest }: ReadingRules): SentEvent | string {
  if (!isObject(sent)) return 'must be an object';
  const readFreeText = platform === 'web' ? readWebText : readText;
  const message = readFreeText(sent.message, MAX_MESSAGE_CHARACTERS);
  if (message === null) return 'message is required, and must be text';
  const level = LEVELS.find((each) => each === sent.level);
  if (!level) return 'level must be one of info, debug, warn, error';
  const sessionId = readSessionId(sent.session_id);
  if (sessionId === null) return 'session_id is required, and must be text';

  // Cutting an id could make two users one.
  const userId = readText(sent.user_id, MAX_USER_ID_LENGTH + 1);
  if (userId === null ? typeof (sent.user_id ?? '') !== 'string' : isLongerThan(userId, MAX_USER_ID_LENGTH))
    return `user_id must be text of at most ${MAX_USER_ID_LENGTH} characters`;
  for (const name of ['user_id', 'client_event_id'])
    if (typeof sent[name] === 'number' && !Number.isSafeInteger(sent[name]))
      return `${name} must be sent as text, because a number this long loses digits`;

  const environment = readText(sent.environment, MAX_LABEL_LENGTH);
  if (environment !== null && !ENVIRONMENTS[platform].includes(environment))
    return `environment must be one of ${ENVIRONMENTS[platform].join(', ')} for this app's platform, ${platform}`;
  const isDev = sent.is_dev === 'true' || sent.is_dev === true || sent.is_dev === 1;
  if (!isDev && !isBlank(sent.is_dev) && !['false', false, 0].includes(sent.is_dev as boolean))
    return 'is_dev must be true or false';

  const timestamp = readTimestamp(sent.timestamp);
  if (timestamp === null && !isBlank(sent.timestamp)) return 'timestamp must be in ISO 8601';
  if (timestamp !== null && timestamp > latest) return 'timestamp must be at most 5 minutes in the future';
  if (timestamp !== null && earliest !== null && timestamp < earliest)
    return 'timestamp must be at most 30 days in the past. Send older events to /v1/import';
  for (const name of ['custom_attributes', 'experiments'])
    if (!isObject(sent[name]) && !isBlank(sent[name])) return `${name} must be an object`;

  const attributes = readPairs(sent.custom_attributes, MAX_ATTRIBUTES, readFreeText);
  const clientEventId = readText(sent.client_event_id, Infinity);
  const { metric = null, phase = null } = readMetric(message.trim()) ?? {};
  return {
    clientEventId: clientEventId && toClientEventId(clientEventId),
    sessionId,
    userId,
    level,
    message,
    sourceModule: endOfPath(readFreeText(sent.source_module, Infinity)),
    screenName: readFreeText(sent.screen_name, MAX_PATH_CHARACTERS),
    attributes,
    experiments: readPairs(sent.experiments, MAX_EXPERIMENTS, readText),
    environment,
    osVersion: readText(sent.os_version, MAX_LABEL_LENGTH),
    appVersion: readText(sent.app_version, MAX_LABEL_LENGTH),
    buildNumber: readText(sent.build_number, MAX_LABEL_LENGTH),
    deviceModel: readText(sent.device_model, MAX_LABEL_LENGTH),
    locale: readText(sent.locale, MAX_LABEL_LENGTH),
    sdkName: readText(sent.sdk_name, MAX_LABEL_LENGTH),
    sdkVersion: readText(sent.sdk_version, MAX_LABEL_LENGTH),
    preferredLanguage: readText(sent.preferred_language, MAX_LABEL_LENGTH),
    supportedLanguages: isList(sent.supported_languages)
      ? sent.supported_languages
          .slice(0, MAX_LANGUAGES)
          .flatMap((each) => readText(each, MAX_LABEL_LENGTH) ?? [])
      : null,
    isDev,
    timestamp,
    metric,
    phase,
    durationMs: metric === null ? null : readDuration(attributes?.duration_ms),
    step: /^(?:step|track):(.+)/s.exec(message)?.[1] ?? null,
  };
}

/**
 * A page's URL can hold a token or an address, and browsers write it into stacks and messages. It is cleaned before
 * the text is cut, because credentials that have lost their `@` are not recognized.
 */
function readWebText(value: unknown, maxLength: number): string | null {
  const text = readText(value, Infinity);
  return text && readText(withoutUrlSecrets(text), maxLength);
}

/** The end of a long path is kept, because it names the file and the line. */
function endOfPath(path: string | null): string | null {
  return path && path.length > MAX_PATH_CHARACTERS
    ? path.slice(-MAX_PATH_CHARACTERS).replace(/^[\udc00-\udfff]/, '')
    : path;
}

/** Copper reads these, so they are the last to go when an event has too many attributes. */
const KNOWN_ATTRIBUTE = /^(?:_|(?:duration_ms|tracking_id|error)$)/;

function readPairs(
  value: unknown,
  maxPairs: number,
  readValue: typeof readText,
): Record<string, string> | null {
  if (!isObject(value)) return null;
  let names = Object.keys(value);
  if (names.length > maxPairs)
    names = [...new Set([...names.filter((name) => KNOWN_ATTRIBUTE.test(name)), ...names])].slice(
      0,
      maxPairs,
    );
  const pairs: Array<[string, string]> = [];
  for (const name of names) {
    const entry = value[name];
    if (entry === null) continue;
    const maxLength = name === '_error_stack' ? MAX_STACK_CHARACTERS : MAX_VALUE_CHARACTERS;
    const text = readValue(typeof entry === 'object' ? shallowJson(entry) : entry, maxLength);
    pairs.push([readText(name, MAX_LABEL_LENGTH) ?? '', text ?? '']);
  }
  return pairs.length > 0 ? Object.fromEntries(pairs) : null;
}

/** Stops at the depth that 200 characters can show, so that deep nesting cannot overflow the stack. */
function shallowJson(value: object): string {
  let visited = 0;
  return JSON.stringify(value, (_, entry: unknown) => (++visited > MAX_VALUE_CHARACTERS ? undefined : entry));
}

/** An invalid slug is corrected as the SDKs correct it. If nothing is left of it, the event is an ordinary one. */
function readMetric(message: string): { metric: string; phase: Phase } | null {
  const [, written, phase] = /^metric:(.*):(start|complete|fail|cancel|record)$/s.exec(message) ?? [];
  if (written === undefined) return null;
  const metric = METRIC_SLUG.test(written)
    ? written
    : written
        .toLowerCase()
        .replace(/[^a-z\d]+/g, '-')
        .replace(/^-|-$/g, '');
  return METRIC_SLUG.test(metric) ? { metric, phase: phase as Phase } : null;
}

/** To the microsecond. Text that is not a plain number, such as "1,250" or "2 s", stays an attribute only. */
function readDuration(text: string | undefined): number | null {
  const duration =
    text !== undefined && /^\s*\d+(?:\.\d*)?(?:e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  return duration <= MAX_DURATION_MS ? Math.round(duration * 1_000) / 1_000 : null;
}
