import { isObject, type Fields } from '../text/json.js';
import { readInstant } from '../values/dates.js';
import { readCount, readText } from '../values/scalars.js';
import { fieldsOf, isSet } from './fields.js';

const MAX_LANGUAGES = 50;
const LANGUAGE_TAG = /^[a-z]{2,3}(?:[-_][a-z\d]{2,8}){0,2}$/i;

export interface PostDetails {
  comments: number | null;
  mergedPosts: number | null;
  pinned: boolean;
  sourceLanguage: string | null;
  languages: string[];
  createdAt: string | null;
  modifiedAt: string | null;
  lastUpvotedAt: string | null;
  staleAt: string | null;
}

/** What changes about a post all day. It is stored with the item, but makes no history, event or snapshot. */
export interface PostStats {
  upvotes: number;
  details: PostDetails;
}

export function readPostStats(post: Fields): PostStats {
  const translations = post.get('contentTranslations');
  return {
    upvotes: readCount(post.get('upvotes')) ?? 0,
    details: {
      comments: readCount(post.get('commentCount')),
      mergedPosts: readCount(post.get('mergedSubmissionCount')),
      pinned: isSet(post.get('pinned')),
      sourceLanguage: [readText(post.get('contentSourceLanguage')) ?? ''].find(isLanguage) ?? null,
      languages: Object.keys(isObject(translations) ? translations : {})
        .filter(isLanguage)
        .sort()
        .slice(0, MAX_LANGUAGES),
      createdAt: readInstant(post.get('date')),
      modifiedAt: readInstant(post.get('lastModified')),
      lastUpvotedAt: readInstant(post.get('lastUpvoted')),
      staleAt: readInstant(post.get('stalePostDate')),
    },
  };
}

const isLanguage = (text: string) => LANGUAGE_TAG.test(text);

/** For an item that no sync has stored details for yet. */
export const NO_POST_DETAILS: PostDetails = readPostStats(fieldsOf({})).details;
