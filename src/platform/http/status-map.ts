import { LIMITS } from '../../format/limits.js';
import { STATUSES, type StatusMap } from '../../format/roadmap/item.js';
import { foldWord, isLongerThan } from '../../format/text/characters.js';
import { enumType, type FieldType, mapType } from './field-type.js';

export const MAX_MAPPED_WORDS = 200;
const STATUS_BY_WORD = mapType(
  (word) =>
    (foldWord(word) === '' || isLongerThan(word, LIMITS.tagCharacters)) &&
    `must have a word of 1 to ${LIMITS.tagCharacters} characters as its key`,
  enumType(STATUSES),
  MAX_MAPPED_WORDS,
);

/** A site's own words for Copper's statuses. */
export const STATUS_MAP: FieldType = {
  ...STATUS_BY_WORD,
  findError: (value) => STATUS_BY_WORD.findError(value) || findContradiction(value as StatusMap),
};

/** Words are matched without regard to letter case and spacing, so two keys can be the same word. */
function findContradiction(statusMap: StatusMap): string | false {
  const entries = Object.entries(statusMap);
  const statusByWord = new Map(entries.map(([word, status]) => [foldWord(word), status]));
  const isConsistent = entries.every(([word, status]) => statusByWord.get(foldWord(word)) === status);
  return !isConsistent && 'maps two spellings of one word to different statuses';
}
