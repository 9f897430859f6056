import { digestOf, type ImportedDigests } from '../../format/import/digest.js';
import type { PersonRow } from '../../format/people/people-csv.js';
import { PERSON_LIMITS, type Properties, type PropertyValue } from '../../format/people/person-fields.js';
import { newId } from '../../platform/ids.js';
import type { ImportedPerson } from '../people.store.js';
import { type Person, randomVisitorKey } from '../person.js';

/** In place of a digest: the field was edited after an import whose value is not known. */
const UNKNOWN = 'unknown';
/** Room for all of a person's fields, and as many that they have lost. */
const MAX_DIGESTS = 2 * (PERSON_LIMITS.tags + PERSON_LIMITS.properties);

export interface AppliedRow {
  person: ImportedPerson;
  /** The fields whose edit gives way to the row, and those whose edit stays. A property is `properties.NAME`. */
  overwritten: string[];
  kept: string[];
  warnings: string[];
}

export const digestsOf = (person: Person | undefined) => (person?.importedDigests ?? {}) as ImportedDigests;

/** Whether the last import gave the field this value. */
export const wasImported = (digests: ImportedDigests, key: string, value: PropertyValue): boolean =>
  digests[key] === UNKNOWN || digests[key] === digestOf(value);

/** What a person is after a row. A value that the last import had too does not undo an edit. */
export function applyRow(
  row: PersonRow,
  before: Person | undefined,
  overwrite: boolean,
  now: Date,
): AppliedRow {
  const lastImport = digestsOf(before);
  const digests: ImportedDigests = {};
  const overwritten = new Set<string>();
  const kept = new Set<string>();
  const warnings = new Set<string>();

  /** `stored` is `null` or `false` where the person has no value. */
  function choose<Value extends PropertyValue>(
    field: string,
    sent: Value | undefined,
    stored: Value | null,
    key = field,
  ) {
    if (sent === undefined) return stored;
    digests[key] = digestOf(sent);
    if (sent === stored) return stored;
    const isRepeat = wasImported(lastImport, key, sent);
    if (isRepeat && !overwrite) {
      kept.add(field);
      return stored;
    }
    const isEdited =
      key in lastImport ? lastImport[key] !== digestOf(stored) : stored !== null && stored !== false;
    if (isEdited) overwritten.add(field);
    return sent;
  }

  const tags = new Set(before?.tags);
  for (const tag of row.tags) {
    if (tags.size >= PERSON_LIMITS.tags && !tags.has(tag))
      warnings.add(`A person may have at most ${PERSON_LIMITS.tags} tags. The others were left out.`);
    else if (choose('tags', true, tags.has(tag), `tags.${digestOf(tag)}`)) tags.add(tag);
  }
  const properties = new Map(Object.entries((before?.properties ?? {}) as Properties));
  for (const [name, sent] of Object.entries(row.properties)) {
    if (properties.size >= PERSON_LIMITS.properties && !properties.has(name)) {
      warnings.add(
        `A person may have at most ${PERSON_LIMITS.properties} properties. "${name}" was left out.`,
      );
      continue;
    }
    const value = choose(`properties.${name}`, sent, properties.get(name) ?? null);
    if (value !== null) properties.set(name, value);
  }
  const externalId = choose('externalId', row.externalId, before?.externalId ?? null);
  const email = choose('email', row.email, before?.email ?? null);
  const name = choose('name', row.name, before?.name ?? null);
  const isBlocked = choose('blocked', row.blocked, !!before?.blockedAt);
  const allDigests = { ...lastImport, ...digests };

  const person = {
    id: before?.id ?? newId(),
    visitorKey: before?.visitorKey ?? randomVisitorKey(),
    externalId,
    email,
    emailVerifiedAt: before?.email === email ? before.emailVerifiedAt : null,
    name,
    tags: [...tags],
    properties: Object.fromEntries(properties),
    invited: before?.invited ?? true,
    blockedAt: isBlocked ? (before?.blockedAt ?? now) : null,
    importedDigests: Object.keys(allDigests).length > MAX_DIGESTS ? digests : allDigests,
  };
  return { person, overwritten: [...overwritten], kept: [...kept], warnings: [...warnings] };
}
