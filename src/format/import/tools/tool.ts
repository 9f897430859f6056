import type { Status } from '../../roadmap/item.js';
import type { JsonObject } from '../../text/json.js';
import type { FieldNames } from '../fields.js';

/** Who can see the items in their tool. It is `team` wherever the export does not show that they are public. */
export type Audience = 'team' | 'public';

/** How a tool's export differs from what the general rules would make of it. */
export interface Tool {
  name: string;
  audience: Audience;
  /** A table is the tool's if it has all the columns of one of these lists. */
  signatures: string[][];
  /** Or if its first row has a link like this in a column named URL or Link. */
  link?: RegExp;
  /** These come before the general names. */
  columns?: FieldNames;
  /** The kind of the tool's keys, if they are unique beyond one project. */
  keySource?: string;
  /** Words that mean something else in this tool than in general, or that only it uses. */
  statuses?: Record<string, Status>;
  /** Completing an item does not change its status column. */
  completionWins?: boolean;
  markup?: 'jira' | 'html';
  /** It writes years with two digits, so the century is no guess. */
  hasShortYears?: boolean;
  /** By column, how a cell is made into a plain value. */
  cells?: Record<string, (cell: string) => string>;
  /** The items of the tool's JSON, or `null` for other JSON. */
  recordsOf?: (document: unknown) => JsonObject[] | null;
  /** Whether the tool's JSON says that anyone can see its items. */
  isPublic?: (document: unknown) => boolean;
}

/** How the content folder of a site generator or a note-taking tool is recognized. */
export interface PageTool {
  name: string;
  /** Matches the path of a file that only this tool has. */
  path: RegExp;
  /** Keys of the frontmatter that are typical of it. */
  keys: string[];
}
