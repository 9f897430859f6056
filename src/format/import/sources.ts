import type { Location } from '../findings/findings.js';
import { LIMITS, withCommas } from '../limits.js';
import type { Status, StatusMap } from '../roadmap/item.js';
import type { DateOrder } from '../values/calendar.js';
import type { ColumnMap } from './fields.js';
import type { Audience } from './tools/tool.js';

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
  /** The name as version 0.1.0 decoded it. Set only for a zip's entry, if the import names an encoding. */
  formerName?: string;
  /** Its name in a zip was read in the default encoding for names that are not UTF-8. */
  isNameGuessed?: boolean;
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

/** An item's key in the tool that it comes from. */
export interface ToolKey {
  /** The kind of key, such as `jira` or `url`. */
  source: string;
  id: string;
  /** A small number, which another project or sheet may give to another item. */
  isLocal?: boolean;
}

/** What tells which stored item a candidate is, besides its slug and its title. */
export interface Clues {
  key?: ToolKey;
  /** For a Markdown file without a slug of its own. */
  page?: { folder: string; name: string };
  /** What version 0.1.0 made of it, where that differs. */
  former?: { slug: string; title: string };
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
  /** Who can see it in the tool that it comes from. The team's own files have none. */
  audience?: Audience;
  /** There may be some even without an `entry`, so that the stored item is not pruned. */
  clues?: Clues;
  /** What the entry's status means in this file, unless the site has mapped the word. */
  impliedStatus?: { status: Status; because?: string };
  /** True for a file of an unsupported kind. It cannot contain an item, so it does not prevent pruning. */
  isForeign?: boolean;
}

export const SPLITS = ['sections', 'tasks'] as const;
export type Split = (typeof SPLITS)[number];

export interface ImportOptions {
  dateOrder?: DateOrder;
  /** For files and names that are not Unicode. */
  encoding?: string;
  /** The sheet to read of a workbook. */
  sheet?: string;
  /** Makes several items of each Markdown file. */
  split?: Split;
  columns?: ColumnMap;
  statusMap?: StatusMap;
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

export function checkItemCount(count: number): void {
  if (count <= LIMITS.items) return;
  throw new UploadTooLarge(
    `The upload has more than ${withCommas(LIMITS.items)} items, which is the most that a site holds.`,
  );
}
