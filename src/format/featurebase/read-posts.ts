import { Findings, type Location } from '../findings/findings.js';
import { LIMITS } from '../limits.js';
import type { Reading } from '../reply/read-reply.js';
import type { Item, Status, StatusMap } from '../roadmap/item.js';
import { addEntry, type Roadmap } from '../roadmap/read-roadmap.js';
import { meaningsOf, readStatus, readWord, type StatusWords, toStatusWords } from '../roadmap/vocabulary.js';
import { firstCharacters, toStorableText } from '../text/characters.js';
import { isBlank } from '../text/json.js';
import { readDay } from '../values/dates.js';
import { readText } from '../values/scalars.js';
import { firstFreeSlug, slugify } from '../values/slug.js';
import { markdownConverter } from './html.js';
import type { Post } from './pages.js';

/** All that a crawl saw, as a snapshot keeps it. */
export interface Crawl {
  portal: string;
  posts: Post[];
  /** Why some posts may not have been seen. */
  gap: string | null;
}

const BY_TYPE = new Map<string | null, Status>([
  ['open', 'proposed'],
  ['reviewing', 'proposed'],
  ['unstarted', 'proposed'],
  ['active', 'in-progress'],
  ['completed', 'completed'],
  ['canceled', 'paused'],
]);

/** Room for the suffix that tells two posts with one slug apart. */
const MAX_SLUG_LENGTH = LIMITS.slugCharacters - 20;

export function readPosts({ portal, posts, gap }: Crawl, statusMap: StatusMap): Reading {
  const findings = new Findings();
  const list = findings.at('roadmaps', 'posts');
  const statusWords = toStatusWords(statusMap);
  const upstreamIds = new Map<string, string>();
  const taken = new Set<string>();
  const roadmap: Roadmap = { items: [], places: new Map(), upstreamIds, mayLackItems: gap !== null };
  const htmlToMarkdown = markdownConverter();
  if (gap) list.report('crawl_incomplete', { reason: gap });

  posts.forEach((post, index) => {
    const ownSlug = readText(post.slug);
    const slug = firstFreeSlug(
      firstCharacters(ownSlug || slugify(readText(post.title) || post.id), MAX_SLUG_LENGTH),
      taken,
    );
    const place = list.entry(index).about(slug);
    taken.add(slug);
    upstreamIds.set(slug, post.id);

    const description =
      typeof post.content === 'string' ? htmlToMarkdown(post.content) : (post.content ?? '');
    if (description === null) {
      roadmap.places.set(slug, place);
      return place.report('item_unreadable', {
        reason: 'its HTML is too large or tangled',
        fix: 'Shorten the post.',
      });
    }
    const entry = {
      slug,
      title: post.title,
      ...readPostStatus(post.status, statusWords, place.field('postStatus')),
      date: readDay(post.date).day ?? post.date,
      tags: post.tags,
      // An HTML entity can also encode NUL, which Postgres cannot store.
      description: typeof description === 'string' ? toStorableText(description) : description,
    };
    const { item } = addEntry(roadmap, entry, { statusWords }, place);
    const url = ownSlug ? `${portal}/en/p/${encodeURIComponent(ownSlug)}` : null;
    if (item)
      item.upstream = {
        id: post.id,
        url,
        eta: readEta(post.eta, place.field('eta')),
        category: readWord(post.category),
      };
  });

  const imported = roadmap.items.length;
  return {
    roadmaps: { state: 'read', content: roadmap, imported, skipped: posts.length - imported },
    blog: { state: 'absent' },
    findings,
  };
}

/**
 * Tries the site's statusMap, then the status's name, and then its type. The name comes first because "Coming
 * Next..." and "In Progress" both have the type `active`.
 */
function readPostStatus(
  { name, type }: Post['status'],
  words: StatusWords,
  place: Location,
): Pick<Item, 'status' | 'sourceStatus'> {
  const { mapped, plain, isGivenUp } = meaningsOf(name ?? '', words);
  const byType = BY_TYPE.get(type);
  // These names mislead on a feedback board: "In Review" means not yet accepted, and a canceled post that is "Closed"
  // was not built.
  const misleads =
    (plain === 'in-progress' && type === 'reviewing') || (plain === 'completed' && type === 'canceled');
  const status = mapped ?? (misleads ? byType : plain);
  if (status) return { status, sourceStatus: name };

  if (!byType || isGivenUp) return readStatus(name, words, place);
  place.report('status_by_type', {
    value: name,
    variant: name ?? '',
    action: `It was read as ${byType}, by its type.`,
  });
  return { status: byType, sourceStatus: name };
}

function readEta(value: unknown, place: Location): string | null {
  const { day } = readDay(value);
  if (day === null && !isBlank(value)) place.report('date_invalid', { value });
  return day;
}
