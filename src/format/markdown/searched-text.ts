import { LIMITS } from '../limits.js';

/** The part of a description that search covers. */
export function searchedPartOf(description: string): string {
  if (3 * description.length <= LIMITS.searchedBytes) return description;
  return Buffer.from(description.slice(0, LIMITS.searchedBytes)).toString('utf8', 0, LIMITS.searchedBytes);
}

/** False if a reader sees every word of the text: it has no comment, tag, address or definition. */
export const mayHideText = (markdown: string): boolean =>
  /<[a-z!/?]|\][(:[]|%%|\{\/\*|\{%|(?:```|~~~)\w+ /i.test(markdown);
