import { setMaxListeners } from 'node:events';
import pLimit from 'p-limit';
import { ReadFailure } from '../../format/failure.js';
import type { UpstreamState } from '../../format/featurebase/board.js';
import type { PostStatus } from '../../format/featurebase/pages.js';
import type { Crawl } from '../../format/featurebase/read-posts.js';
import { inMebibytes, LIMITS, withCommas } from '../../format/limits.js';
import type { Endpoint } from '../../integrations/endpoint.js';
import { SECOND } from '../../platform/clock.js';
import { withDeadline } from '../../platform/outbound/deadline.js';
import { withSpool } from '../../platform/spool.js';
import { READ_ORGANIZATION, READ_PAGE, type ParsedPage, type ReadingTask } from '../read/reading.tasks.js';
import type { ReplyParser } from '../read/reply-parser.js';
import { fetchEndpoint, type FetchOptions } from './fetch-endpoint.js';

const CONCURRENT_REQUESTS = 3;
/** A portal gives 10 posts a page whatever is asked, so 5,000 posts take 500 requests, and a few for each status. */
const MAX_REQUESTS = 1_200;
/** With three requests at a time, this lets a portal take 1.5 s for each page, however many it has. */
const TIME_PER_PAGE = SECOND / 2;
/** Of the posts as they are kept. */
const MAX_BYTES = 4 * LIMITS.bytes;
/** Of the pages as they are sent. Posts carry much that is not kept, such as their author and board. */
const MAX_BYTES_READ = 4 * MAX_BYTES;

/** People paste the address of the page that they are looking at. */
const PORTAL_PAGE_PATH = /(?:\/[a-z]{2}(?:-[A-Z]{2})?)?(?:\/(?:roadmap|changelog|p|api)(?:\/.*)?)?\/?$/;

export interface CrawledPortal extends Omit<Crawl, 'posts'> {
  /** Where in the body each page's posts are. */
  pages: Array<[start: number, end: number]>;
  upstream: UpstreamState;
}

type CrawlOptions = FetchOptions & { teamId: string; parser: ReplyParser };

type Page = Omit<ParsedPage, 'packedPosts'> & { range: [start: number, end: number] };

/** Writes every page of every status to the body. If any page fails, the whole crawl throws a `ReadFailure`. */
export function crawlFeaturebase(endpoint: Endpoint, options: CrawlOptions): Promise<CrawledPortal> {
  const ms = Math.min(6 * endpoint.timeoutSeconds, 90) * SECOND;
  const late = new ReadFailure(
    'timeout',
    `Reading the portal took more than ${ms / SECOND} s, plus ${TIME_PER_PAGE / SECOND} s for each page. Raise timeoutSeconds, which lengthens the first to at most 90 s.`,
  );
  return withDeadline({ ms, late, outer: options.signal }, (signal, extend) => {
    setMaxListeners(0, signal);
    return new Crawler(endpoint, { ...options, signal }, extend).crawl();
  });
}

class Crawler {
  private readonly portal: string;
  private readonly inTurn = pLimit(CONCURRENT_REQUESTS);
  private readonly oneAtATime = pLimit(1);
  private readonly spent = { requests: 0, bytes: 0 };
  private readonly seenIds = new Set<string>();

  constructor(
    private readonly endpoint: Endpoint,
    private readonly options: CrawlOptions,
    private readonly extendDeadline: (ms: number) => void,
  ) {
    const { origin, pathname } = new URL(endpoint.url);
    this.portal = origin + pathname.replace(PORTAL_PAGE_PATH, '');
  }

  async crawl(): Promise<CrawledPortal> {
    const { token } = this.endpoint;
    const { statuses, board } = await this.get(
      'organization',
      READ_ORGANIZATION,
      { token, portal: this.portal },
      (read) => Promise.resolve(read),
    );
    this.reserve(2 * statuses.length);
    const lists = await Promise.all(statuses.map((status) => this.readAllPages(status)));
    // A post that moves from an unread list to one already read would be missed although the counts match. So each
    // first page is read again.
    const afterwards = await Promise.all(statuses.map((status) => this.readPage(status, 1, { keep: false })));

    const pages = lists.flat();
    const gaps = statuses.map((status, index) => gapIn(status, lists[index] ?? [], afterwards[index]));
    return {
      portal: this.portal,
      gap: gaps.find(Boolean) ?? null,
      pages: pages.map(({ range }) => range),
      upstream: {
        board,
        posts: Object.fromEntries(
          pages.flatMap(({ results }) => results.map(({ id, stats }) => [id, stats])),
        ),
      },
    };
  }

  private async readAllPages(status: PostStatus): Promise<Page[]> {
    const first = await this.readPage(status, 1);
    const more = Math.max(0, first.totalPages - 1);
    if ((first.totalResults ?? 0) > LIMITS.items) throw tooMany();
    this.reserve(more);
    return [
      first,
      ...(await Promise.all(Array.from({ length: more }, (_, index) => this.readPage(status, index + 2)))),
    ];
  }

  private readPage(status: PostStatus, number: number, { keep = true } = {}): Promise<Page> {
    const query = `s=${encodeURIComponent(status.id)}&sortBy=date:desc&inReview=false&includePinned=true&page=${number}`;
    return this.get(
      `submission?${query}`,
      READ_PAGE,
      { token: this.endpoint.token, status },
      async ({ packedPosts, ...page }) => ({
        ...page,
        range: keep ? await this.oneAtATime(() => this.keep(page.results, packedPosts)) : [0, 0],
      }),
    );
  }

  private async keep(results: Page['results'], packedPosts: Uint8Array): Promise<Page['range']> {
    for (const { id } of results) if (this.seenIds.add(id).size > LIMITS.items) throw tooMany();
    const { body } = this.options;
    const start = body.size;
    if (start + packedPosts.length > MAX_BYTES) throw tooLarge('posts', MAX_BYTES);
    await body.append(packedPosts);
    return [start, body.size];
  }

  private get<Input, Value, Result>(
    route: string,
    task: ReadingTask<Input, Value>,
    input: Input,
    use: (value: Value) => Promise<Result>,
  ): Promise<Result> {
    const url = `${this.portal}/api/v1/${route}`;
    return this.inTurn(() =>
      withSpool(async (body) => {
        const options = { ...this.options, body };
        await fetchEndpoint({ ...this.endpoint, url }, options);
        if ((this.spent.bytes += body.size) > MAX_BYTES_READ) throw tooLarge('pages', MAX_BYTES_READ);
        return options.parser.parse(task, input, options, use).catch((error: unknown) => {
          if (!(error instanceof ReadFailure) || error.code !== 'not_json') throw error;
          throw new ReadFailure(
            'not_json',
            `${this.portal}/api/v1 did not answer with JSON. Give the address of a public Featurebase portal.`,
          );
        });
      }),
    );
  }

  private reserve(requests: number): void {
    if ((this.spent.requests += requests) > MAX_REQUESTS) {
      throw new ReadFailure(
        'too_large',
        `Reading the portal would take more than ${withCommas(MAX_REQUESTS)} requests. Archive old posts.`,
      );
    }
    this.extendDeadline(requests * TIME_PER_PAGE);
  }
}

/** Returns why a list may be incomplete. It counts distinct ids, because pinned posts can appear on every page. */
function gapIn({ name, id }: PostStatus, pages: Page[], afterwards: Page | undefined): string | null {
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

const tooLarge = (what: string, limit: number) =>
  new ReadFailure(
    'too_large',
    `The portal's ${what} hold more than ${inMebibytes(limit)}. Link to images instead of embedding them.`,
  );
