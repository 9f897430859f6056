import { Injectable } from '@nestjs/common';
import type { Crawl } from '../../format/featurebase/read-posts.js';
import type { Reply } from '../../format/reply/read-reply.js';
import type { IntegrationSettings } from '../../integrations/integration-settings.js';
import { Clock } from '../../platform/clock.js';
import { OutboundClient } from '../../platform/outbound/outbound-client.js';
import { crawlFeaturebase } from './crawl-featurebase.js';
import { fetchEndpoint, type FetchOptions, type Validators } from './fetch-endpoint.js';

/** What a source sent, not yet parsed. */
export type Fetched = { validators: Validators } & (
  | { source: 'copper'; reply: Reply | null }
  | { source: 'featurebase'; crawl: Crawl; upvotes: Record<string, number> }
);

/** Step 1 of a sync: asks the site for its data. No transaction is open meanwhile. */
@Injectable()
export class FetchService {
  constructor(
    private readonly client: OutboundClient,
    private readonly clock: Clock,
  ) {}

  /** Throws a `ReadFailure`. The `reply` is `null` if `validators` were given and the site answered 304. */
  async fetch(
    settings: IntegrationSettings,
    { validators, signal }: Pick<FetchOptions, 'validators' | 'signal'> = {},
  ): Promise<Fetched> {
    const options = { client: this.client, clock: this.clock, signal };
    if (settings.source === 'featurebase') {
      const crawled = await crawlFeaturebase(settings, options);
      return { source: 'featurebase', ...crawled, validators: { etag: null, lastModified: null } };
    }
    const { reply, ...newValidators } = await fetchEndpoint(settings, { ...options, validators });
    return { source: 'copper', reply, validators: newValidators };
  }
}
