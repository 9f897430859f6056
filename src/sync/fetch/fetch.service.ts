import { Injectable } from '@nestjs/common';
import type { IntegrationSettings } from '../../integrations/integration-settings.js';
import { Clock } from '../../platform/clock.js';
import { OutboundClient } from '../../platform/outbound/outbound-client.js';
import { type ReplyInFlight, ReplyParser } from '../read/reply-parser.js';
import { type CrawledPortal, crawlFeaturebase } from './crawl-featurebase.js';
import { fetchEndpoint, type ReplyDetails, type Validators } from './fetch-endpoint.js';

/** What is known of a source's data besides its bytes. */
export type Fetched = { validators: Validators } & (
  { source: 'copper'; reply: ReplyDetails | null } | { source: 'featurebase'; crawl: CrawledPortal }
);

/** Step 1 of a sync: asks the site for its data. No transaction is open meanwhile. */
@Injectable()
export class FetchService {
  constructor(
    private readonly client: OutboundClient,
    private readonly clock: Clock,
    private readonly parser: ReplyParser,
  ) {}

  /**
   * Writes the data to `body`, or throws a `ReadFailure`. The `reply` is `null` if `validators` were given and the site
   * answered 304.
   */
  async fetch(
    settings: IntegrationSettings,
    inFlight: ReplyInFlight,
    validators?: Validators | null,
  ): Promise<Fetched> {
    const options = { ...inFlight, client: this.client, clock: this.clock };
    if (settings.source === 'featurebase') {
      const crawl = await crawlFeaturebase(settings, { ...options, parser: this.parser });
      return { source: 'featurebase', crawl, validators: { etag: null, lastModified: null } };
    }
    const { reply, ...newValidators } = await fetchEndpoint(settings, { ...options, validators });
    return { source: 'copper', reply, validators: newValidators };
  }
}
