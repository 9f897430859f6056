// Apps cannot resend a refused event, so a value is repaired wherever that leaves its meaning as it was.
import { firstCharacters, toStorableText } from '../../format/text/characters.js';
import type { JsonObject } from '../../format/text/json.js';
import { readInstant } from '../../format/values/dates.js';
import { isUuid } from '../../platform/access/reference.js';
import { sha256 } from '../../platform/hash.js';

const MAX_ID_LENGTH = 100;
export const MAX_LABEL_LENGTH = 100;

/** Numbers and booleans become text. Anything else that is not text, and empty text, is `null`. */
export function readText(value: unknown, maxLength: number): string | null {
  const text = typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
  return typeof text === 'string' ? firstCharacters(toStorableText(text), maxLength) || null : null;
}

/** Swift writes UUIDs in upper case. An id that is not a UUID is kept. */
export function readSessionId(value: unknown): string | null {
  const id = readText(value, MAX_ID_LENGTH);
  return id && isUuid(id) ? id.toLowerCase() : id;
}

/** Any other id than a UUID always becomes the same UUID, so that its duplicates are found too. */
export function toClientEventId(id: string): string {
  if (isUuid(id)) return id.toLowerCase();
  return sha256(id).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}

const USUAL_TIMESTAMP =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;

/** Gives it in UTC. A time without a zone is taken as UTC. */
export function readTimestamp(value: unknown): string | null {
  if (typeof value !== 'string') return null;
  if (USUAL_TIMESTAMP.test(value)) return value;
  return /^\d{4}-\d\d-\d\d/.test(value) ? readInstant(value) : null;
}

/** What the SDKs send with feedback and with answers, under their own names. */
export function readContext(body: JsonObject): Record<string, string> {
  const labels = [
    'bundle_id',
    'environment',
    'app_version',
    'os_version',
    'device_model',
    'sdk_name',
    'sdk_version',
  ];
  const entries = [
    ['session_id', readSessionId(body.session_id)],
    ...labels.map((name) => [name, readText(body[name], MAX_LABEL_LENGTH)]),
  ];
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== null));
}
