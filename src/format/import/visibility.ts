import type { Location } from '../findings/findings.js';
import type { Audience } from './tools/tool.js';

/** What is known of a stored item's visibility. */
export interface StoredVisibility {
  isPrivate: boolean;
  isRemoved: boolean;
  /** It is private, and the last to say so was an edit in Copper. */
  isPrivateByHand: boolean;
  /** An import left it private only because nobody chose to publish it. */
  isUnpublished: boolean;
}

export interface VisibilityOptions {
  /** The team chooses to publish the items of a tracker. */
  publish?: boolean;
  /** Every page below these is private. */
  privateFolders?: ReadonlySet<string>;
}

interface Evidence {
  /** Whether the file or its folder marks the item as private. `undefined` for a table without a column for that. */
  isMarked: boolean | undefined;
  audience?: Audience;
  before?: StoredVisibility;
}

/** An `unpublished` item is private too, but `publish` would make it public. */
export type Visibility = 'public' | 'private' | 'unpublished';

export function decideVisibility(
  { isMarked, audience, before }: Evidence,
  { publish }: VisibilityOptions,
  place: Location,
): Visibility {
  if (isMarked) return 'private';
  if (before?.isPrivateByHand) {
    place.report('private_kept');
    return 'private';
  }
  // An export with fewer columns does not undo the mark of an earlier one.
  if (isMarked === undefined && before?.isPrivate && !before.isUnpublished) {
    if (publish) place.report('private_earlier');
    return 'private';
  }

  const isLiveAndPublic = before && !before.isPrivate && !before.isRemoved;
  const isPublicInOwnFile = audience === undefined && isMarked === false;
  const needsChoice = audience === 'team' || (before?.isUnpublished && !isPublicInOwnFile);
  return needsChoice && !isLiveAndPublic && !publish ? 'unpublished' : 'public';
}

export function isInPrivateFolder(privateFolders: ReadonlySet<string> | undefined, place: Location): boolean {
  if (!privateFolders?.size) return false;
  const folders = ['', ...[...place.path.matchAll(/\//g)].map(({ index }) => place.path.slice(0, index + 1))];
  const folder = folders.find((each) => privateFolders.has(each));
  if (folder !== undefined)
    place.report('private_by_path', { reason: `the index of ${folder || 'its folder'}` });
  return folder !== undefined;
}
