import type { Status } from '../../roadmap/item.js';
import { isDay, readFlag } from '../../roadmap/privacy.js';
import { meaningsOf } from '../../roadmap/vocabulary.js';
import { foldWord } from '../../text/characters.js';
import type { Field } from '../fields.js';
import type { Candidate } from '../sources.js';
import type { Tool } from '../tools/tool.js';
import { withCentury } from './table-dates.js';

export type Cells = Partial<Record<Field, string>>;

/** `word` is what the site can map, and is kept as the item's `sourceStatus`. */
export interface RowStatus {
  word: string | undefined;
  implied?: Candidate['impliedStatus'];
}

/** Resolutions that say that nothing was built, besides the words for work that was given up. */
const NOT_BUILT = new Set(
  "cannot reproduce,can't reproduce,incomplete,invalid,not a bug,not a problem,works as designed,working as intended,out of scope,known error,later,deferred"
    .split(',')
    .map(foldWord),
);

/** Issue trackers have these as a step before "closed". */
const BEFORE_CLOSED = /^(?:closed|resolved|fixed|merged)$/;

const meaningOf = (word = '') => meaningsOf(word.slice(0, 200), new Map());

/** A flag or a date. */
export const isSet = (cell = ''): boolean => readFlag(cell) ?? isDay(withCentury(cell));

/** Works out the statuses of one table, from its status column and from the columns that qualify that. */
export class StatusReader {
  private readonly ownWords: Map<string, Status>;
  private readonly wordForShipped: string | undefined;

  /** With `completionWins`, the status column holds a list's name, which completing an item does not change. */
  constructor(
    words: string[],
    tool: Tool | undefined,
    private readonly completionWins: boolean,
  ) {
    this.ownWords = new Map(
      Object.entries(tool?.statuses ?? {}).map(([word, status]) => [foldWord(word), status]),
    );
    this.wordForShipped = [...new Set(words)].find(
      (word) => meaningOf(word).plain === 'completed' && !BEFORE_CLOSED.test(foldWord(word)),
    );
  }

  read(cells: Cells): RowStatus {
    const { status: word, resolution = '', completed, archived } = cells;
    const { plain, isGivenUp } = meaningOf(word);
    const known = this.ownWords.get(foldWord(word ?? '')) ?? plain;

    if (meaningOf(resolution).isGivenUp) return { word: resolution };
    if (NOT_BUILT.has(foldWord(resolution)))
      return {
        word: resolution,
        implied: { status: 'paused', because: 'its resolution says that nothing was built' },
      };
    if (isGivenUp) return { word };
    if (isSet(completed) && known !== 'completed' && (this.completionWins || !word?.trim()))
      return { word: 'Completed' };
    if (isSet(archived) && known !== 'completed') return { word: 'Archived' };
    if (word === undefined) return { word: completed === undefined ? undefined : 'Open' };
    if (!known) return { word, implied: impliedByOtherColumns(cells) };
    if (known !== plain) return { word, implied: { status: known } };

    const isShipped =
      isSet(completed) || meaningOf(resolution).plain === 'completed' || this.ownWords.has('closed');
    if (foldWord(word) !== 'closed' || isShipped || !this.wordForShipped) return { word };
    return {
      word,
      implied: { status: 'paused', because: `the file calls what has shipped "${this.wordForShipped}"` },
    };
  }
}

function impliedByOtherColumns({
  statusCategory,
  resolution,
  started,
  completed,
  canceled,
}: Cells): RowStatus['implied'] {
  const category = meaningOf(statusCategory).plain;
  if (isSet(canceled)) return { status: 'paused', because: 'it was canceled' };
  if (category) return { status: category };
  if (isSet(completed) || meaningOf(resolution).plain === 'completed') return { status: 'completed' };
  return isSet(started) ? { status: 'in-progress' } : undefined;
}
