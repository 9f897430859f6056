import { privacySenseOf } from '../roadmap/privacy.js';
import { type ColumnMap, type Field, type FieldNames, foldName } from './fields.js';

/** For each field, the positions of the columns that hold it, best first. */
export type Columns = Map<Field, number[]>;

/** All of their columns count. Of any other field's, only the best does. */
export const MERGED_FIELDS: ReadonlySet<Field> = new Set(['tags', 'private', 'public']);

interface Meaning {
  field: Field | 'ignore';
  /** Lower is better. */
  rank: number;
}

const CHOSEN = -1;
/** A name that matches only without its brackets comes after one that matches as it is. */
const WITHOUT_UNIT = 0.5;

/** Finds what columns or keys hold: by the user's choices, and then by each list of names in turn. */
export class ColumnFinder {
  private readonly chosen: Map<string, Meaning>;
  private readonly known = new Map<string, Meaning>();

  constructor(chosen: ColumnMap | undefined, ...lists: FieldNames[]) {
    this.chosen = new Map(
      Object.entries(chosen ?? {}).map(([name, field]) => [foldName(name), { field, rank: CHOSEN }]),
    );
    for (const [field, names] of lists.flatMap((list) => Object.entries(list))) {
      for (const name of names.map(foldName))
        if (!this.known.has(name)) this.known.set(name, { field: field as Field, rank: this.known.size });
    }
  }

  isChosen(name: string): boolean {
    return this.chosen.has(foldName(name));
  }

  find(names: string[]): Columns {
    const meanings = names
      .flatMap((name, position) => {
        const meaning = this.meaningOf(foldName(name));
        return meaning ? { ...meaning, position } : [];
      })
      .sort((a, b) => a.rank - b.rank);
    const columns: Columns = new Map();
    for (const { field, position } of meanings) {
      if (field === 'ignore') continue;
      const positions = columns.get(field) ?? [];
      positions.push(position);
      columns.set(field, positions);
    }
    return columns;
  }

  private meaningOf(name: string): Meaning | undefined {
    const exact = this.chosen.get(name) ?? this.known.get(name);
    if (exact) return exact;
    const bare = name.replace(/(?:\([^()]*\)|\[[^[\]]*\])$/, '');
    const known = this.known.get(bare);
    if (known) return { field: known.field, rank: known.rank + WITHOUT_UNIT };
    const sense = privacySenseOf(bare);
    return sense && { field: sense, rank: 0 };
  }
}
