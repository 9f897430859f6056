import { hashJson } from '../../platform/hash.js';
import { newId } from '../../platform/ids.js';
import { contentOf } from '../content/content.dto.js';
import type { SequenceStepDto, Step } from './sequence.dto.js';

/**
 * Gives each step the id of the stored one that it continues, or a new one. In a request without any id, that is the stored
 * step with the same content, or else the most alike of those that stood in its place.
 */
export function identifySteps(given: SequenceStepDto[], stored: Step[] = []): Step[] {
  const free = new Set(stored);
  const take = (step: Step | undefined) => (step && free.delete(step) ? step : undefined);
  const hasIds = given.some(({ id }) => id);
  const keyOf = (step: SequenceStepDto) => (hasIds ? step.id : hashJson(contentOf(step)));
  const matches = given.map((step) => take([...free].find((each) => keyOf(each) === keyOf(step))));
  if (!hasIds)
    for (const [index, step] of given.entries()) {
      if (matches[index]) continue;
      const previous = matches.slice(0, index).findLast(Boolean);
      const nextIndex = matches.findIndex((match, later) => match && later > index);
      const next = matches[nextIndex];
      const inPlace = stored
        .slice(previous ? stored.indexOf(previous) + 1 : 0, next && stored.indexOf(next))
        .filter((each) => free.has(each));
      const unmatched = (next ? nextIndex : given.length) - index;
      // As many as there are unmatched steps after this one must be left for those.
      const candidates = inPlace.slice(0, Math.max(1, inPlace.length - unmatched + 1));
      matches[index] = take(candidates.toSorted((a, b) => likeness(b, step) - likeness(a, step))[0]);
    }
  return given.map((step, index) => ({ ...step, id: matches[index]?.id ?? newId() }));
}

/** How many words two steps share. An equal delay breaks a tie. */
function likeness(stored: Step, given: SequenceStepDto): number {
  const wordsOf = (step: SequenceStepDto) =>
    new Set(
      JSON.stringify(contentOf(step))
        .toLowerCase()
        .match(/[\p{L}\d]+/gu),
    );
  const words = wordsOf(stored);
  return (
    [...wordsOf(given)].filter((word) => words.has(word)).length + (hasSameDelay(stored, given) ? 0.5 : 0)
  );
}

/** The steps that someone has still to get, in their order. */
export const stepsAhead = (steps: Step[], passedIds: string[]): Step[] =>
  steps.filter(({ id }) => !passedIds.includes(id));

/** What someone has passed once the steps have changed. A new step is not sent to those who are beyond its place. */
export function passedAfterEdit(before: Step[], after: Step[], passedIds: string[]): string[] {
  const behind = after.slice(0, after.findLastIndex(({ id }) => passedIds.includes(id)) + 1);
  const added = behind.filter(({ id }) => !before.some((old) => old.id === id));
  return [...passedIds, ...added.map(({ id }) => id)];
}

export const hasSameDelay = (a: SequenceStepDto | undefined, b: SequenceStepDto | undefined): boolean =>
  (a?.delayDays ?? 0) === (b?.delayDays ?? 0) &&
  (a?.delayMinutes ?? 0) === (b?.delayMinutes ?? 0) &&
  a?.at === b?.at;
