import { foldWord } from '../text/characters.js';

/** What a column or a key of the frontmatter can hold. */
export const FIELDS = [
  'title',
  'description',
  'status',
  'date',
  'priority',
  'phase',
  'tags',
  'slug',
  'key',
  'private',
  'public',
  'importedVotes',
  'resolution',
  'statusCategory',
  'started',
  'completed',
  'canceled',
  'archived',
  'sourceStatus',
  'tasksTotal',
  'tasksCompleted',
] as const;
export type Field = (typeof FIELDS)[number];

export const COLUMN_TARGETS = [...FIELDS, 'ignore'] as const;
export type ColumnTarget = (typeof COLUMN_TARGETS)[number];

/** The user's own choices, by the column's name. */
export type ColumnMap = Record<string, ColumnTarget>;

/** For each field, the names that mean it, best first. */
export type FieldNames = Partial<Record<Field, string[]>>;

export const MAX_NAME_LENGTH = 200;
export const CREATED_NAMES = ['created', 'created at', 'created date', 'creation date'];

/** Names match whatever their letter case, spaces, hyphens and underscores, and a mark such as the star of `Title*`. */
export const foldName = (name: string): string =>
  foldWord(name.slice(0, MAX_NAME_LENGTH)).replace(/^#(?=.)|[*:?]$/g, '');
