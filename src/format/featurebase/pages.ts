// Featurebase publishes no contract for these responses, so each field is used if it is valid and ignored otherwise.
import { ReadFailure } from '../failure.js';
import { Fields, isList } from '../text/json.js';
import { readCount, readText } from '../values/scalars.js';
import { fieldsOf, idOf, isSet } from './fields.js';
import { readPostStats, type PostStats } from './post-stats.js';

export interface PostStatus {
  id: string;
  name: string | null;
  type: string | null;
}

/** The public part of a post. Nothing else is kept, not even in a snapshot. */
export interface Post {
  id: string;
  slug: unknown;
  title: unknown;
  content: unknown;
  date: unknown;
  eta: unknown;
  status: Omit<PostStatus, 'id'>;
  category: string | null;
  tags: string[];
}

export interface PostsPage {
  /** Hidden posts too, since they count towards `totalResults`. `post` is `null` for them. */
  results: Array<{ id: string; post: Post | null; stats: PostStats }>;
  totalResults: number | null;
  totalPages: number;
}

export function readStatuses(organization: unknown): PostStatus[] {
  const sent = fieldsOf(organization).get('postStatuses');
  const statuses = (isList(sent) ? sent : [])
    .map(fieldsOf)
    .map((fields) => ({ id: idOf(fields), ...statusOf(fields) }));
  // If a status cannot be queried, its posts would appear to have been removed, so the crawl must fail.
  if (statuses.length === 0 || statuses.some(({ id }) => id === null)) {
    throw new ReadFailure(
      'invalid_envelope',
      'The reply has no usable postStatuses. Give the address of a public Featurebase portal.',
    );
  }
  return [...new Map(statuses.map((status) => [status.id, status as PostStatus])).values()];
}

export function readPostsPage(page: unknown, listedUnder: PostStatus): PostsPage {
  const fields = fieldsOf(page);
  const sent = fields.get('results');
  if (!isList(sent))
    throw new ReadFailure(
      'invalid_envelope',
      'A page of posts has no results. Check that the portal is public.',
    );
  const totalResults = readCount(fields.get('totalResults'));
  const pageSize = readCount(fields.get('limit')) || sent.length || 1;
  const results = sent.map(fieldsOf).flatMap((post) => {
    const id = idOf(post);
    const isHidden = isSet(post.get('isSpam')) || isSet(post.get('inReview'));
    return id === null
      ? []
      : [
          {
            id,
            post: isHidden ? null : toPost(id, post, listedUnder),
            stats: readPostStats(post),
          },
        ];
  });
  return {
    results,
    totalResults,
    totalPages: readCount(fields.get('totalPages')) ?? Math.ceil((totalResults ?? 0) / pageSize),
  };
}

function toPost(id: string, fields: Fields, listedUnder: PostStatus): Post {
  const own = statusOf(fieldsOf(fields.get('postStatus')));
  const tags = fields.get('postTags');
  return {
    id,
    slug: fields.get('slug'),
    title: fields.get('title'),
    content: fields.get('content'),
    date: fields.get('date'),
    eta: fields.get('eta'),
    status: { name: own.name ?? listedUnder.name, type: own.type ?? listedUnder.type },
    category: publicName(fields.get('postCategory'), 'category'),
    tags: (isList(tags) ? tags : []).flatMap((tag) => publicName(tag, 'name') ?? []),
  };
}

function statusOf(fields: Fields): Omit<PostStatus, 'id'> {
  return {
    name: readText(fields.get('name')) || null,
    type: readText(fields.get('type'))?.toLowerCase() ?? null,
  };
}

function publicName(value: unknown, key: string): string | null {
  const fields = fieldsOf(value);
  return isSet(fields.get('private')) ? null : readText(fields.get(key)) || null;
}
