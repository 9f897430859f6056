import type { Location } from '../findings/findings.js';
import type { DateOrder } from '../values/calendar.js';

/** A file that may be too large for memory. */
export interface UploadedFile {
  name: string;
  size: number;
  read: (start: number, end: number) => Promise<Buffer>;
}

/** A file, or a run of the items in a large export, made into a file of its own. */
export interface FilePart {
  name: string;
  bytes: Buffer;
  /** It starts as Copper's exports do. */
  isExport: boolean;
  /** How many items of the file come before this part. */
  offset: number;
}

/** A file that is known to be unreadable before its content is parsed. */
export interface RejectedFile {
  name: string;
  reason: string;
  fix?: string;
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
