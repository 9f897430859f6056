import { Injectable } from '@nestjs/common';
import type { UpstreamState } from '../../format/featurebase/board.js';
import type { Reading } from '../../format/reply/read-reply.js';
import { restoreReading } from '../../format/reply/saved-reading.js';
import type { IntegrationSettings } from '../../integrations/integration-settings.js';
import type { SnapshotContent } from '../../snapshots/packing.js';
import type { Validators } from '../fetch/fetch-endpoint.js';
import type { Fetched } from '../fetch/fetch.service.js';
import { READ_CRAWL, READ_REPLY, type KnownContent, type ParsedContent } from './reading.tasks.js';
import { ReplyParser, type ReplyInFlight } from './reply-parser.js';

/** What a source sent, in the same form for every kind of source. */
export interface SiteContent extends KnownContent {
  /** `null` if the content is the known one. */
  modules: { reading: Reading; snapshot: SnapshotContent; blogHash: string } | null;
  /** It is kept out of the snapshot, or every vote would store a new one. */
  upstream?: UpstreamState;
}

export const hasModules = (content: SiteContent): content is SiteContent & { modules: object } =>
  content.modules !== null;

export interface ReadResult {
  /** `null` after a 304. */
  content: SiteContent | null;
  validators: Validators;
}

/** Step 2 of a sync: parses what was fetched, before any lock is taken. */
@Injectable()
export class ReadService {
  constructor(private readonly parser: ReplyParser) {}

  /**
   * Calls `use` with the result, or throws a `ReadFailure`. Content that is `known` from the last sync is only
   * hashed.
   */
  read<Result>(
    fetched: Fetched,
    {
      token,
      statusMap,
      known,
      ...inFlight
    }: ReplyInFlight & Pick<IntegrationSettings, 'token' | 'statusMap'> & { known?: KnownContent },
    use: (result: ReadResult) => Promise<Result>,
  ): Promise<Result> {
    const { validators } = fetched;
    const useContent = ({ modules, ...parsed }: ParsedContent, upstream?: SiteContent['upstream']) => {
      const restored = modules && { ...modules, reading: restoreReading(modules.reading) };
      return use({ content: { ...parsed, modules: restored, upstream }, validators });
    };
    if (fetched.source === 'featurebase') {
      const { upstream, ...crawl } = fetched.crawl;
      return this.parser.parse(READ_CRAWL, { ...crawl, statusMap, known }, inFlight, (parsed) =>
        useContent(parsed, upstream),
      );
    }
    if (!fetched.reply) return use({ content: null, validators });
    return this.parser.parse(READ_REPLY, { ...fetched.reply, token, statusMap, known }, inFlight, useContent);
  }
}
