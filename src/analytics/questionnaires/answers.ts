import { withCommas } from '../../format/limits.js';
import { isLongerThan } from '../../format/text/characters.js';
import { isBlank, isList, type JsonObject } from '../../format/text/json.js';
import { invalidField } from '../../platform/http/problem.js';
import type { QuestionDto } from './questionnaire.dto.js';

const MAX_TEXT_CHARACTERS = 4_000;
export const RATING_SCALE = 5;

export const isChoice = ({ type }: QuestionDto): boolean =>
  type === 'single_choice' || type === 'multi_choice';

/** The values that an answer can have. Empty for text. */
export function valuesOf(question: QuestionDto): Array<string | number> {
  const range = (first: number, last: number) =>
    Array.from({ length: last - first + 1 }, (_, index) => first + index);
  if (question.type === 'rating') return range(1, RATING_SCALE);
  if (question.type === 'nps') return range(0, 10);
  return isChoice(question) ? (question.options ?? []).map(({ id }) => id) : [];
}

function findAnswerError(question: QuestionDto, answer: unknown): string | false {
  if (question.type === 'text')
    return (
      (typeof answer !== 'string' || isLongerThan(answer, MAX_TEXT_CHARACTERS)) &&
      `must be text of at most ${withCommas(MAX_TEXT_CHARACTERS)} characters`
    );
  const values: unknown[] = valuesOf(question);
  if (question.type !== 'multi_choice')
    return !values.includes(answer) && `must be one of ${values.join(', ')}`;
  const isValid =
    isList(answer) && new Set(answer).size === answer.length && answer.every((each) => values.includes(each));
  return !isValid && `must be a list of distinct values of ${values.join(', ')}`;
}

/** Adds the sent answers to a draft's. An empty one removes its answer, and one to a question that is gone is dropped. */
export function mergeAnswers(
  questions: QuestionDto[],
  draft: JsonObject,
  sent: JsonObject,
  isComplete: boolean,
): JsonObject {
  const entries = questions.flatMap((question) => {
    const { id, required } = question;
    const isSent = Object.hasOwn(sent, id);
    const answer = isSent ? sent[id] : Object.hasOwn(draft, id) ? draft[id] : null;
    const isEmpty = isBlank(answer) || (isList(answer) && answer.length === 0);
    const error = !isEmpty && findAnswerError(question, answer);
    if (error && isSent) throw invalidField(`answers.${id}`, `answers.${id} ${error}`);
    if (!isEmpty && !error) return [[id, answer] as const];
    if (required && isComplete) throw invalidField(`answers.${id}`, `answers.${id} is required`);
    return [];
  });
  return Object.fromEntries(entries);
}
