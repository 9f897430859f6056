import { Injectable } from '@nestjs/common';
import { readPosts } from '../format/featurebase/read-posts.js';
import type { Warning } from '../format/findings/findings.js';
import { openReply, type Reading, readModules } from '../format/reply/read-reply.js';
import type { IntegrationSettings } from '../integrations/integration-settings.js';
import { Clock } from '../platform/clock.js';
import { hashJson } from '../platform/hash.js';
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

export interface Arrival extends Validators {
  /** Put off, because parsed JSON can be forty times its bytes. `null` after a 304. Throws a `ReadFailure`. */
  open: () => ReceivedReply | null;
}

/** The one place that knows the kinds of source. From here on, a sync is the same for all. */
@Injectable()
export class Receiver {
  constructor(
    private readonly client: OutboundClient,
    private readonly clock: Clock,
  ) {}

  /** Throws a `ReadFailure`. */
  async receive(
    settings: IntegrationSettings,
    { validators, signal }: Pick<FetchOptions, 'validators' | 'signal'> = {},
  ): Promise<Arrival> {
    const options = { client: this.client, clock: this.clock, signal };
    if (settings.source === 'featurebase') {
      const { crawl, upvotes } = await crawlFeaturebase(settings, options);
      const read = () => readPosts(crawl, settings.statusMap);
      return {
        etag: null,
        lastModified: null,
        open: () => ({ ...received({ roadmaps: crawl }, [], read), upvotes }),
      };
    }
    const { reply, ...sent } = await fetchEndpoint(settings, { ...options, validators });
    function open() {
      const opened = reply && openReply(reply, settings.token);
      return (
        opened && received(opened.modules, opened.warnings, () => readModules(opened, settings.statusMap))
      );
    }
    return { ...sent, open };
  }
}

function received(modules: object, warnings: Warning[], read: () => Reading): ReceivedReply {
  let reading: Reading | undefined;
  // Not of the text, because some languages write keys in another order each time.
  return { content: { modules, hash: hashJson(modules) }, warnings, read: () => (reading ??= read()) };
}
