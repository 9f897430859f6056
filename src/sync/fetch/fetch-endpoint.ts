import { ReadFailure } from '../../format/failure.js';
import { LIMITS } from '../../format/limits.js';
import { tooLarge } from '../../format/reply/parse-body.js';
import { redactorFor } from '../../format/text/redaction.js';
import { type Endpoint, MAX_TIMEOUT_SECONDS } from '../../integrations/endpoint.js';
import { type Clock, SECOND } from '../../platform/clock.js';
import { withDeadline } from '../../platform/outbound/deadline.js';
import { explainNetworkError } from '../../platform/outbound/network-failure.js';
import type { OutboundClient } from '../../platform/outbound/outbound-client.js';
import type { OutboundReply } from '../../platform/outbound/outbound-reply.js';
import { type Spool, SpoolError } from '../../platform/spool.js';
import { isTrusted, withCredential, withoutCredential } from './credential.js';
import { CHALLENGE_PAGE_BYTES, challengeFailure, statusFailure } from './status-failure.js';

export interface Validators {
  etag: string | null;
  lastModified: string | null;
}

/** What is known of a reply besides its body. */
export interface ReplyDetails {
  contentType: string | null;
  /** Where a permanent redirect led. */
  movedTo: string | null;
}

interface EndpointResponse extends Validators {
  /** `null` where the site answered 304 Not Modified. */
  reply: ReplyDetails | null;
}

export interface FetchOptions {
  client: OutboundClient;
  clock: Clock;
  /** Takes the reply's body, so that a large one needs no memory while a slow site sends it. */
  body: Spool;
  /** If set, the request is conditional. */
  validators?: Validators | null;
  /** If it aborts, its reason is thrown as it is and not as a `ReadFailure`, because the site is not at fault. */
  signal?: AbortSignal;
}

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const ERROR_PAGE_BYTES = 512 * 1024;
const MAX_VALIDATOR_LENGTH = 1_000;

/** Asks a site for its data, under one deadline for all redirects and the body. Throws a `ReadFailure`. */
export function fetchEndpoint(endpoint: Endpoint, options: FetchOptions): Promise<EndpointResponse> {
  return withDeadline({ ms: endpoint.timeoutSeconds * SECOND, outer: options.signal }, async (deadline) => {
    const exchange = new Exchange(endpoint, options, deadline);
    try {
      return await exchange.run();
    } catch (error) {
      options.signal?.throwIfAborted();
      if (error instanceof ReadFailure || error instanceof SpoolError) throw error;
      if (!deadline.aborted) throw explainNetworkError(error, exchange.url.host);
      throw new ReadFailure(
        'timeout',
        `The endpoint did not send its whole reply within ${endpoint.timeoutSeconds} s. Make it faster, as by caching the reply, or raise timeoutSeconds (at most ${MAX_TIMEOUT_SECONDS}).`,
      );
    }
  });
}

class Exchange {
  /** Where the next request goes. It never holds the token. */
  url: URL;
  private readonly saved: URL;
  private readonly conditions: Record<string, string>;
  private hasMovedForGood = true;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly options: FetchOptions,
    private readonly signal: AbortSignal,
  ) {
    this.url = this.saved = new URL(endpoint.url);
    const { etag, lastModified } = options.validators ?? {};
    this.conditions = {
      ...(etag && { 'if-none-match': etag }),
      ...(lastModified && { 'if-modified-since': lastModified }),
    };
  }

  async run(): Promise<EndpointResponse> {
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects += 1) {
      const { url, headers } = this.isAtSavedOrigin
        ? withCredential(this.url, this.endpoint)
        : { url: this.url, headers: {} };
      const reply = await this.options.client.send(url, {
        headers: { accept: 'application/json', ...this.conditions, ...headers },
        signal: this.signal,
      });
      try {
        if (!REDIRECTS.includes(reply.status)) return await this.finish(reply);
        this.follow(reply);
      } finally {
        reply.close();
      }
    }
    throw new ReadFailure(
      'redirect',
      `The endpoint redirects more than ${MAX_REDIRECTS} times, or in a loop. Save the URL that answers directly.`,
    );
  }

  private get isAtSavedOrigin(): boolean {
    return isTrusted(this.url, this.saved);
  }

  private follow({ status, headers }: OutboundReply): void {
    // Node reads header bytes as Latin-1, and servers write a Location in UTF-8.
    const location = headers.location
      ? URL.parse(Buffer.from(headers.location, 'latin1').toString(), this.url.href)
      : null;
    if (!location || !['http:', 'https:'].includes(location.protocol)) {
      throw new ReadFailure(
        'redirect',
        `The endpoint answered ${status} without an http or https Location. Mend the redirect, or save the URL that answers directly.`,
      );
    }
    const next = withoutCredential(location, this.endpoint);
    if (!next)
      throw new ReadFailure(
        'redirect',
        'The endpoint redirects to a URL that holds the token. Save the URL that answers directly.',
      );
    this.url = next;
    this.hasMovedForGood &&= status === 301 || status === 308;
  }

  private async finish(reply: OutboundReply): Promise<EndpointResponse> {
    const { status, headers } = reply;
    const sent = {
      etag: this.storableValidator(headers.etag),
      lastModified: this.storableValidator(headers['last-modified']),
    };
    if (status === 304 && Object.keys(this.conditions).length > 0) {
      // A 304 need not repeat the validators, but any that it carries are the newest (RFC 9111, section 4.3.4).
      const { etag = null, lastModified = null } = this.options.validators ?? {};
      return { reply: null, etag: sent.etag ?? etag, lastModified: sent.lastModified ?? lastModified };
    }
    if (status < 200 || status > 299) {
      const page = headers['content-type']?.includes('html')
        ? await reply.read(ERROR_PAGE_BYTES).catch(() => null)
        : null;
      const otherOrigin = this.isAtSavedOrigin ? null : this.url;
      throw (
        challengeFailure(reply, page) ??
        statusFailure(reply, this.endpoint, otherOrigin, this.options.clock.now())
      );
    }
    const { body } = this.options;
    if (!(await reply.readInto(body, LIMITS.bytes))) throw tooLarge();
    const challenge = challengeFailure(reply, await body.read(0, CHALLENGE_PAGE_BYTES));
    if (challenge) throw challenge;
    const movedTo = this.hasMovedForGood && this.url.href !== this.saved.href ? this.url.href : null;
    return { reply: { contentType: headers['content-type'] ?? null, movedTo }, ...sent };
  }

  private storableValidator(validator: string | undefined): string | null {
    if (!validator || validator.length > MAX_VALIDATOR_LENGTH) return null;
    return redactorFor(this.endpoint.token)(validator) === validator ? validator : null;
  }
}
