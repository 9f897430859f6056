import { Injectable } from '@nestjs/common';
import { stringify } from 'safe-stable-stringify';
import { readPosts } from '../format/featurebase/read-posts.js';
import type { Warning } from '../format/findings/findings.js';
import { openReply, type Reading, readModules } from '../format/reply/read-reply.js';
import type { IntegrationSettings } from '../integrations/integration-settings.js';
import { Clock } from '../platform/clock.js';
import { sha256 } from '../platform/hash.js';
import { OutboundClient } from '../platform/outbound/outbound-client.js';
import type { SnapshotContent } from '../snapshots/snapshot-store.js';
import { crawlFeaturebase } from './endpoint/crawl-featurebase.js';
import { fetchEndpoint, type FetchOptions, type Validators } from './endpoint/fetch-endpoint.js';

/** What a source sent, opened as far as it takes to tell whether it has changed. */
export interface ReceivedReply {
  content: SnapshotContent;
  /** About the envelope. */
  warnings: Warning[];
  /** The costly half of reading, done once. */
  read(): Reading;
  /** By upstream id. They are no part of the content, or every vote would store a snapshot. */
  upvotes?: Record<string, number>;
}

/** The one place that knows the kinds of source. From here on, a sync is the same for all. */
@Injectable()
export class Receiver {
  constructor(
    private readonly client: OutboundClient,
    private readonly clock: Clock,
  ) {}

  /** `reply` is `null` after a 304. Throws a `ReadFailure`. */
  async receive(
    settings: IntegrationSettings,
    { validators, signal }: Pick<FetchOptions, 'validators' | 'signal'> = {},
  ): Promise<Validators & { reply: ReceivedReply | null }> {
    const options = { client: this.client, clock: this.clock, signal };
    if (settings.source === 'featurebase') {
      const { crawl, upvotes } = await crawlFeaturebase(settings, options);
      return {
        etag: null,
        lastModified: null,
        reply: { ...received({ roadmaps: crawl }, [], () => readPosts(crawl, settings.statusMap)), upvotes },
      };
    }
    const { reply, ...sent } = await fetchEndpoint(settings, { ...options, validators });
    const opened = reply && openReply(reply, settings.token);
    return {
      ...sent,
      reply:
        opened && received(opened.modules, opened.warnings, () => readModules(opened, settings.statusMap)),
    };
  }
}

function received(modules: object, warnings: Warning[], read: () => Reading): ReceivedReply {
  // Keys are sorted, because some languages write them in another order each time.
  const json = stringify(modules);
  let reading: Reading | undefined;
  return { content: { json, hash: sha256(json) }, warnings, read: () => (reading ??= read()) };
}
