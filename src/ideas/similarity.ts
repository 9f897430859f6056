import { firstCharacters } from '../format/text/characters.js';
import { toSearchText } from '../platform/database/folded-text.js';

const MAX_WORDS = 8;
/** Comparing only the start of a word lets "exporting" find "exports", in most languages. */
const STEM_LENGTH = 5;
/** The share of the typed words, by weight, that a title must have. */
const MIN_SHARE = 0.3;

const SEGMENTER = new Intl.Segmenter(undefined, { granularity: 'word' });
const WITHOUT_SPACES = /[\p{Script=Han}\p{Script=Katakana}\p{Script=Hangul}]/u;

/** The folded starts of a text's words, the longest words first. Very short words say little, and are left out. */
export function stemsOf(text: string): string[] {
  const words = [...SEGMENTER.segment(toSearchText(text))].flatMap(({ segment, isWordLike }) =>
    isWordLike ? [segment] : [],
  );
  const telling = words.filter((word) => word.length >= 3 || WITHOUT_SPACES.test(word));
  const stems = telling
    .sort((a, b) => b.length - a.length)
    .map((word) => firstCharacters(word.replace(/(?<=...)s$/, ''), STEM_LENGTH));
  return [...new Set(stems)].slice(0, MAX_WORDS);
}

/**
 * The candidates whose titles share the most with the typed words, best first, and of equally good ones the earlier.
 * A word counts for less the more titles have it, so "the" and "add" need no list for each language.
 */
export function mostSimilar<Candidate extends { foldedTitle: string }>(
  stems: string[],
  candidates: Candidate[],
  count: number,
): Candidate[] {
  const words = stems.map((stem) => {
    const titles = candidates.filter(({ foldedTitle }) => foldedTitle.includes(stem)).length;
    return { stem, weight: stem.length / Math.log2(2 + Math.max(1, titles)) };
  });
  const weightOf = (some: typeof words) => some.reduce((sum, { weight }) => sum + weight, 0);
  const total = weightOf(words);
  return candidates
    .map((candidate) => ({
      candidate,
      share: weightOf(words.filter(({ stem }) => candidate.foldedTitle.includes(stem))) / total,
    }))
    .filter(({ share }) => share >= MIN_SHARE)
    .sort((a, b) => b.share - a.share)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}
