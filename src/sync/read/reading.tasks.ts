import { deserialize, serialize } from 'node:v8';
import { ReadFailure, type FailureCode } from '../../format/failure.js';
import { readBoard } from '../../format/featurebase/board.js';
import {
  readPostsPage,
  readStatuses,
  type Post,
  type PostsPage,
  type PostStatus,
} from '../../format/featurebase/pages.js';
import type { PostStats } from '../../format/featurebase/post-stats.js';
import type { Crawl } from '../../format/featurebase/read-posts.js';
import { withoutSignatures } from '../../format/featurebase/signed-urls.js';
import { Findings, type Warning } from '../../format/findings/findings.js';
import { KIB } from '../../format/limits.js';
import { parseBody } from '../../format/reply/parse-body.js';
import { openReply, readModules, type Reading } from '../../format/reply/read-reply.js';
import { saveReading, type SavedReading } from '../../format/reply/saved-reading.js';
import type { StatusMap } from '../../format/roadmap/item.js';
import { redactorFor } from '../../format/text/redaction.js';
import { SECOND } from '../../platform/clock.js';
import { hashJson, sha256 } from '../../platform/hash.js';
import { asBuffer, defineTask, type Task } from '../../platform/workers/task.js';
import { pack, unpackSync, type SnapshotContent } from '../../snapshots/packing.js';
import { fingerprintOf } from './body-fingerprint.js';

/** An error loses its class between threads, so a `ReadFailure` is returned as data. */
export type Attempt<Value> = { value: Value } | { failure: { code: FailureCode; message: string } };

/** The input of every task here has the bytes that were fetched. */
export type ReadingTask<Input, Value> = Task<Input & { bytes: Uint8Array }, Attempt<Value>>;

/** What a source sent, in the same form for every kind of source. */
export interface ParsedContent {
  hash: string;
  envelopeWarnings: Warning[];
  /** `null` if the content is the known one. Validating the modules is the costly part, and is then skipped. */
  modules: { reading: SavedReading; snapshot: SnapshotContent; blogHash: string } | null;
  fingerprint?: string;
}

/** What the last sync has read. */
export type KnownContent = Omit<ParsedContent, 'modules'>;

interface ContentOptions {
  statusMap: StatusMap;
  known?: KnownContent;
}

/** A page of a Featurebase portal. Its posts are packed, because the main thread only keeps them for `READ_CRAWL`. */
export interface ParsedPage extends Omit<PostsPage, 'results'> {
  results: Array<{ id: string; stats: PostStats }>;
  packedPosts: Uint8Array;
}

export const READ_REPLY = readingTask(
  'read-reply',
  (
    bytes,
    input: ContentOptions & { contentType: string | null; movedTo: string | null; token: string | null },
  ) => {
    const { contentType, movedTo, token, statusMap, known } = input;
    const fingerprint = fingerprintOf(bytes, input);
    if (fingerprint === known?.fingerprint) return { ...known, modules: null };
    const opened = openReply({ bytes, contentType, movedTo }, token);
    // The parsed value is hashed and not the text, because some languages write keys in another order each time.
    const hash = hashJson(opened.modules);
    const modules =
      hash === known?.hash ? null : toModules(readModules(opened, statusMap), opened.modules, hash);
    return { hash, envelopeWarnings: opened.warnings, modules, fingerprint } satisfies ParsedContent;
  },
);

export const READ_ORGANIZATION = readingTask(
  'read-organization',
  (bytes, { token, portal }: { token: string | null; portal: string }) => {
    const organization = parsePortalReply(bytes, token);
    return { statuses: readStatuses(organization), board: readBoard(organization, portal) };
  },
);

export const READ_PAGE = readingTask(
  'read-page',
  (bytes, { token, status }: { token: string | null; status: PostStatus }): ParsedPage => {
    const { results, ...counts } = readPostsPage(parsePortalReply(bytes, token), status);
    return {
      ...counts,
      results: results.map(({ id, stats }) => ({ id, stats })),
      packedPosts: serialize(results),
    };
  },
);

export const READ_CRAWL = {
  ...readingTask(
    'read-crawl',
    async (
      bytes,
      input: ContentOptions & Omit<Crawl, 'posts'> & { pages: Array<[start: number, end: number]> },
    ): Promise<ParsedContent> => {
      const { portal, gap, pages, statusMap, known } = input;
      const results = pages.flatMap((page) => deserialize(bytes.subarray(...page)) as PostsPage['results']);
      const posts = [...new Map(results.map(({ id, post }) => [id, post])).values()]
        .flatMap((post) => post ?? [])
        .sort((a, b) => (a.id < b.id ? -1 : 1));
      const crawl = { portal, posts, gap };
      const hash = hashJson({ roadmaps: crawl });
      if (hash === known?.hash) return { hash, envelopeWarnings: [], modules: null };
      // Its HTML converter is loaded on first use, which keeps an idle server small.
      const { readPosts } = await import('../../format/featurebase/read-posts.js');
      // New signatures are read, so that descriptions get the fresh addresses, but they make no new snapshot.
      const snapshotHash = hashJson({ roadmaps: { ...crawl, posts: posts.map(unsigned) } });
      return {
        hash,
        envelopeWarnings: [],
        modules: toModules(readPosts(crawl, statusMap), { roadmaps: crawl }, snapshotHash),
      };
    },
  ),
  // Converting even a short HTML text can take a second.
  inlineBytes: 0,
};

/** Takes a snapshot's modules. One of a Featurebase portal has no list of items, and gives no slug. */
export const FIND_PRIVATE_SLUGS = defineTask({
  module: import.meta.url,
  name: 'find-private-slugs',
  inlineBytes: 64 * KIB,
  deadlineMs: 30 * SECOND,
  run(packed: Uint8Array): string[] {
    const sent = unpackSync(packed);
    const { roadmaps } = readModules({ modules: { roadmaps: sent.roadmaps }, roadmapsPath: '' });
    return roadmaps.state === 'read'
      ? roadmaps.content.items.flatMap((item) => (item.private ? item.slug : []))
      : [];
  },
});

function readingTask<Input, Value>(
  name: string,
  read: (bytes: Buffer, input: Input) => Value | Promise<Value>,
): ReadingTask<Input, Value> {
  return defineTask({
    module: import.meta.url,
    name,
    inlineBytes: 64 * KIB,
    deadlineMs: 30 * SECOND,
    async run(input): Promise<Attempt<Value>> {
      try {
        return { value: await read(asBuffer(input.bytes), input) };
      } catch (error) {
        if (error instanceof ReadFailure) return { failure: { code: error.code, message: error.message } };
        throw error;
      }
    },
  });
}

function toModules(reading: Reading, sent: object, snapshotHash: string): ParsedContent['modules'] {
  const blog = reading.blog.state === 'read' ? reading.blog.content : null;
  return {
    reading: saveReading(reading),
    snapshot: { ...pack(sent), hash: snapshotHash },
    blogHash: sha256(JSON.stringify(blog)),
  };
}

/** Warnings about the responses are discarded, because the admin cannot fix Featurebase's output. */
const parsePortalReply = (bytes: Buffer, token: string | null) =>
  parseBody({ bytes }, redactorFor(token), new Findings().at('envelope', ''));

const unsigned = (post: Post): Post =>
  typeof post.content === 'string' ? { ...post, content: withoutSignatures(post.content) } : post;
