import type { Location } from '../findings/findings.js';
import { LIMITS } from '../limits.js';
import { firstCharacters, foldWord } from '../text/characters.js';
import { isBlank } from '../text/json.js';
import { readText } from '../values/scalars.js';
import { type Item, PRIORITIES, type Priority, type Status, STATUSES, type StatusMap } from './item.js';

const STATUS_SYNONYMS = meanings<Status>({
  completed:
    'done, complete, shipped, implemented, closed, finished, released, delivered, launched, live, resolved, fixed, merged, deployed',
  'in-progress':
    'active, doing, wip, work in progress, started, ongoing, underway, in development, in dev, developing, building, implementing, in review, review, testing, in testing',
  proposed:
    'to do, planned, planning, open, draft, backlog, provisional, new, idea, proposal, pending, not started, unstarted, upcoming, coming soon, coming next, next, up next, future, later, ready, accepted, approved, considering, under consideration, under review, triage',
  paused:
    'on hold, hold, deferred, blocked, postponed, suspended, stalled, waiting, parked, shelved, frozen, icebox',
});

const GIVEN_UP = meanings({
  paused:
    "won't do, will not do, won't fix, rejected, cancelled, canceled, archived, superseded, abandoned, dropped, declined, withdrawn, obsolete, deprecated, discarded, replaced, not planned, duplicate",
});

const PRIORITY_SYNONYMS = meanings<Priority>({
  critical: 'urgent, p0, blocker, highest',
  high: 'p1, major',
  medium: 'normal, p2, med, moderate',
  low: 'p3, minor, lowest',
});

const OWN_STATUSES = new Map(STATUSES.map((status) => [foldWord(status), status]));

/** A site's statusMap, ready for look-ups. */
export type StatusWords = ReadonlyMap<string, Status>;

export function toStatusWords(statusMap: StatusMap): StatusWords {
  return new Map(Object.entries(statusMap).map(([word, status]) => [foldWord(word), status]));
}

export function isOwnStatus(word: unknown): word is Status {
  return STATUSES.some((status) => status === word);
}

export function readStatus(
  value: unknown,
  siteWords: StatusWords,
  place: Location,
): Pick<Item, 'status' | 'sourceStatus'> {
  if (isBlank(value)) {
    place.report('status_missing');
    return { status: 'proposed', sourceStatus: null };
  }
  const sourceStatus = readWord(value);
  const word = foldWord(sourceStatus ?? '');
  const plain = undecorated(word);
  const known = siteWords.get(word) ?? siteWords.get(plain) ?? OWN_STATUSES.get(plain);
  if (known) return { status: known, sourceStatus };

  // Each word is a warning of its own, because each needs its own entry in the statusMap.
  const finding = { value, variant: word };
  const synonym = STATUS_SYNONYMS.get(plain);
  if (synonym) place.report('status_synonym', { ...finding, action: `It was read as ${synonym}.` });
  else place.report(GIVEN_UP.has(plain) ? 'status_given_up' : 'status_unknown', finding);
  return { status: synonym ?? GIVEN_UP.get(plain) ?? 'proposed', sourceStatus };
}

/** Looks a word up in the site's statusMap and then in the built-in synonyms, without reporting a warning. */
export function meaningsOf(
  text: string,
  siteWords: StatusWords,
): { mapped?: Status; plain?: Status; isGivenUp: boolean } {
  const word = foldWord(text);
  const plain = undecorated(word);
  return {
    mapped: siteWords.get(word) ?? siteWords.get(plain),
    plain: OWN_STATUSES.get(plain) ?? STATUS_SYNONYMS.get(plain),
    isGivenUp: GIVEN_UP.has(plain),
  };
}

export function readPriority(value: unknown, place: Location): Priority | null {
  if (isBlank(value)) return null;
  const word = undecorated(foldWord(readWord(value) ?? ''));
  const own = PRIORITIES.find((priority) => priority === word);
  if (own || word === 'none' || word === 'nopriority') return own ?? null;

  const synonym = PRIORITY_SYNONYMS.get(word);
  if (synonym)
    place.report('priority_synonym', { value, variant: word, action: `It was read as ${synonym}.` });
  else place.report('priority_unknown', { value });
  return synonym ?? null;
}

export function readWord(value: unknown): string | null {
  return firstCharacters(readText(value) ?? '', LIMITS.tagCharacters).trimEnd() || null;
}

/** People write "✅ Done" and "**Shipped**". A question mark or a bracket changes the meaning, and stays. */
function undecorated(word: string): string {
  return word.replace(/[\p{Extended_Pictographic}✓*.!]|\ufe0f|\u200d/gu, '');
}

function meanings<Meaning extends string>(lists: Record<Meaning, string>): Map<string, Meaning> {
  const entries = Object.entries(lists) as Array<[Meaning, string]>;
  return new Map(
    entries.flatMap(([meaning, words]) => words.split(',').map((word) => [foldWord(word), meaning])),
  );
}
