import { readPosts } from '../../format/featurebase/read-posts.js';
import type { Warning } from '../../format/findings/findings.js';
import { openReply, type Reading, readModules } from '../../format/reply/read-reply.js';
import type { IntegrationSettings } from '../../integrations/integration-settings.js';
import { hashJson } from '../../platform/hash.js';
import type { SnapshotContent } from '../../snapshots/snapshot-writer.js';
import type { Validators } from '../fetch/fetch-endpoint.js';
import type { Fetched } from '../fetch/fetch.service.js';

/** What a source sent, in the same form for every kind of source. */
export interface SiteContent {
  snapshot: SnapshotContent;
  envelopeWarnings: Warning[];
  /** Validates the modules and parses their Markdown. That is the costly part of reading, so its result is kept. */
  readModules(): Reading;
  /** By upstream id. They are kept out of the snapshot, or every vote would store a new one. */
  upvotes?: Record<string, number>;
}

export interface ReadResult {
  /** `null` after a 304. */
  content: SiteContent | null;
  validators: Validators;
}

/**
 * Step 2 of a sync: parses what was fetched. New content is read in full here, before any lock is taken. Content with
 * the hash `knownHash` was read by an earlier sync, and is only hashed. Throws a `ReadFailure`.
 */
export function readFetched(fetched: Fetched, settings: IntegrationSettings, knownHash?: string): ReadResult {
  const content = parse(fetched, settings);
  if (content && content.snapshot.hash !== knownHash) content.readModules();
  return { content, validators: fetched.validators };
}

function parse(fetched: Fetched, { token, statusMap }: IntegrationSettings): SiteContent | null {
  if (fetched.source === 'featurebase') {
    const { crawl, upvotes } = fetched;
    return { ...toContent({ roadmaps: crawl }, [], () => readPosts(crawl, statusMap)), upvotes };
  }
  if (!fetched.reply) return null;
  const opened = openReply(fetched.reply, token);
  return toContent(opened.modules, opened.warnings, () => readModules(opened, statusMap));
}

function toContent(modules: object, envelopeWarnings: Warning[], read: () => Reading): SiteContent {
  let reading: Reading | undefined;
  // The parsed value is hashed and not the text, because some languages write keys in another order each time.
  return {
    snapshot: { modules, hash: hashJson(modules) },
    envelopeWarnings,
    readModules: () => (reading ??= read()),
  };
}
