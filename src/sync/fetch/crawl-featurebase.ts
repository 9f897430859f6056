import { setMaxListeners } from 'node:events';
import pLimit from 'p-limit';
import { ReadFailure } from '../../format/failure.js';
import {
  type PostsPage,
  type PostStatus,
  readPostsPage,
  readStatuses,
} from '../../format/featurebase/pages.js';
import type { Crawl } from '../../format/featurebase/read-posts.js';
import { Findings } from '../../format/findings/findings.js';
import { inMebibytes, LIMITS, withCommas } from '../../format/limits.js';
import { parseBody } from '../../format/reply/parse-body.js';
import { redactorFor } from '../../format/text/redaction.js';
import type { Endpoint } from '../../integrations/endpoint.js';
import { SECOND } from '../../platform/clock.js';
import { withDeadline } from '../../platform/outbound/deadline.js';
import { type FetchOptions, fetchWhole } from './fetch-endpoint.js';

const CONCURRENT_REQUESTS = 3;
const MAX_REQUESTS = 1_200;
/** Posts carry much that is not kept, such as their author and board, so more may be read than is stored. */
const MAX_BYTES = 4 * LIMITS.bytes;

/** People paste the address of the page that they are looking at. */
const PORTAL_PAGE_PATH = /(?:\/[a-z]{2}(?:-[A-Z]{2})?)?(?:\/(?:roadmap|changelog|p|api)(?:\/.*)?)?\/?$/;

export const crawlDeadline = ({ timeoutSeconds }: Pick<Endpoint, 'timeoutSeconds'>): number =>
  Math.min(6 * timeoutSeconds, 90) * SECOND;

/** Reads every page of every status. If any page fails, the whole crawl throws a `ReadFailure`. */
export function crawlFeaturebase(
  endpoint: Endpoint,
  options: FetchOptions,
): Promise<{ crawl: Crawl; upvotes: Record<string, number> }> {
  const deadline = crawlDeadline(endpoint);
  const late = new ReadFailure(
    'timeout',
    `Reading the portal took more than ${deadline / SECOND} s. Raise timeoutSeconds, which lengthens that to at most 90 s.`,
  );
  return withDeadline({ ms: deadline, late, outer: options.signal }, (signal) => {
    setMaxListeners(0, signal);
    return new Crawler(endpoint, { ...options, signal }).crawl();
  });
}

class Crawler {
  private readonly portal: string;
  private readonly inTurn = pLimit(CONCURRENT_REQUESTS);
  private readonly spent = { requests: 0, bytes: 0 };

  constructor(
    private readonly endpoint: Endpoint,
    private readonly options: FetchOptions,
  ) {
    const { origin, pathname } = new URL(endpoint.url);
    this.portal = origin + pathname.replace(PORTAL_PAGE_PATH, '');
  }

  async crawl(): Promise<{ crawl: Crawl; upvotes: Record<string, number> }> {
    const statuses = readStatuses(await this.get('organization'));
    this.reserve(2 * statuses.length);
    const lists = await Promise.all(statuses.map((status) => this.readAllPages(status)));
    // A post that moves from an unread list to one already read would be missed although the counts match. So each
    // first page is read again.
    const afterwards = await Promise.all(statuses.map((status) => this.readPage(status, 1)));

    const results = [
      ...new Map(
        lists
          .flat()
          .flatMap((page) => page.results)
          .map((result) => [result.id, result]),
      ).values(),
    ];
    if (results.length > LIMITS.items) throw tooMany();
    const gaps = statuses.map((status, index) => gapIn(status, lists[index] ?? [], afterwards[index]));
    const posts = results.flatMap(({ post }) => post ?? []).sort((a, b) => (a.id < b.id ? -1 : 1));
    return {
      crawl: { portal: this.portal, posts, gap: gaps.find(Boolean) ?? null },
      upvotes: Object.fromEntries(results.map(({ id, upvotes }) => [id, upvotes])),
    };
  }

  private async readAllPages(status: PostStatus): Promise<PostsPage[]> {
    const first = await this.readPage(status, 1);
    const more = Math.max(0, first.totalPages - 1);
    if ((first.totalResults ?? 0) > LIMITS.items) throw tooMany();
    this.reserve(more);
    return [
      first,
      ...(await Promise.all(Array.from({ length: more }, (_, index) => this.readPage(status, index + 2)))),
    ];
  }

  private async readPage(status: PostStatus, page: number): Promise<PostsPage> {
    const query = `s=${encodeURIComponent(status.id)}&sortBy=date:desc&inReview=false&includePinned=true&page=${page}`;
    return readPostsPage(await this.get(`submission?${query}`), status);
  }

  private async get(route: string): Promise<unknown> {
    const reply = await this.inTurn(() =>
      fetchWhole({ ...this.endpoint, url: `${this.portal}/api/v1/${route}` }, this.options),
    );
    if ((this.spent.bytes += reply.bytes.length) > MAX_BYTES) {
      throw new ReadFailure(
        'too_large',
        `The portal's pages hold more than ${inMebibytes(MAX_BYTES)}. Link to images instead of embedding them.`,
      );
    }
    try {
      // Warnings about the responses are discarded, because the admin cannot fix Featurebase's output.
      return parseBody(reply, redactorFor(this.endpoint.token), new Findings().at('envelope', ''));
    } catch (error) {
      if (!(error instanceof ReadFailure) || error.code !== 'not_json') throw error;
      throw new ReadFailure(
        'not_json',
        `${this.portal}/api/v1 did not answer with JSON. Give the address of a public Featurebase portal.`,
      );
    }
  }

  private reserve(requests: number): void {
    if ((this.spent.requests += requests) > MAX_REQUESTS) {
      throw new ReadFailure(
        'too_large',
        `Reading the portal would take more than ${withCommas(MAX_REQUESTS)} requests. Archive old posts.`,
      );
    }
  }
}

/** Returns why a list may be incomplete. It counts distinct ids, because pinned posts can appear on every page. */
function gapIn(
  { name, id }: PostStatus,
  pages: PostsPage[],
  afterwards: PostsPage | undefined,
): string | null {
  const seen = new Set(pages.flatMap(({ results }) => results.map((result) => result.id)));
  const totals = new Set([...pages, afterwards].map((page) => page?.totalResults));
  if (totals.size > 1 || afterwards?.results.some((result) => !seen.has(result.id)))
    return `the list "${name ?? id}" changed while it was read`;
  const [total] = totals;
  return total === seen.size
    ? null
    : `${seen.size} were seen under "${name ?? id}", and the portal counts ${total ?? 'none'}`;
}

const tooMany = () =>
  new ReadFailure(
    'too_large',
    `The portal has more than ${withCommas(LIMITS.items)} posts, which is the most that a site holds. Archive old ones.`,
  );
