import type { Location } from '../findings/findings.js';
import type { DateOrder } from '../values/calendar.js';

export interface NamedFile {
  name: string;
  bytes: Buffer;
}

/** A file, a row or a list entry that should hold one item. */
export interface Candidate {
  place: Location;
  /**
   * The item in the form that an endpoint sends. `undefined` if it could not be parsed, which has already been
   * reported.
   */
  entry: unknown;
  /** A table names only some fields. The others keep their stored values. */
  isPartial?: boolean;
  /** Known even where `entry` is not, so that the stored item is not pruned. */
  slug?: string;
  /** True for a file of an unsupported kind. It cannot contain an item, so it does not prevent pruning. */
  isForeign?: boolean;
}

export interface ImportOptions {
  dateOrder?: DateOrder;
  /** For files that are not Unicode. */
  encoding?: string;
}

/** The file as a whole cannot be read. The message completes "The file cannot be read: …". */
export class UnreadableFile extends Error {
  constructor(
    reason: string,
    readonly fix?: string,
  ) {
    super(reason);
  }
}

/** The upload as a whole is past a limit, and none of it is imported. */
export class UploadTooLarge extends Error {}

/** Other tools' names for our fields, in the order in which they are tried. */
export const OTHER_NAMES = {
  date: ['created', 'createdAt', 'createdDate', 'creationDate'],
  tags: ['labels'],
};
