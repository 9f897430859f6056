import { type NestInterceptor, UseInterceptors } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { map } from 'rxjs';
import { SECOND } from '../../platform/clock.js';
import { sha256 } from '../../platform/hash.js';

const CACHING = {
  // A proxy may cache for one second. That absorbs a burst, and still lets hiding take effect within two seconds.
  shared: 'public, max-age=0, s-maxage=1, must-revalidate',
  personal: 'private, no-cache',
  lasting: 'public, max-age=600',
};

export interface RenderedBody {
  mediaType: string;
  text: string;
  headers?: Record<string, string>;
}

/** A rendered response with its ETag and Last-Modified (RFC 9110, section 8.8). */
export class CachedResponse {
  readonly body: Buffer;
  readonly headers: Record<string, string>;
  private readonly etag: string;
  /** When this process first rendered this content, rounded down to the second. */
  private readonly modifiedAt: number;
  /**
   * True if different content may have been sent with the same Last-Modified, so that If-Modified-Since cannot be
   * trusted.
   */
  private readonly isDateAmbiguous: boolean;

  constructor(
    { mediaType, text, headers }: RenderedBody,
    audience: keyof typeof CACHING,
    outdated?: CachedResponse,
  ) {
    this.body = Buffer.from(text);
    this.etag = `"${sha256(this.body).slice(0, 32)}"`;
    const isSame = outdated?.etag === this.etag && !outdated.isDateAmbiguous;
    this.modifiedAt = isSame ? outdated.modifiedAt : Math.floor(Date.now() / SECOND) * SECOND;
    this.isDateAmbiguous = audience === 'personal' || (!isSame && outdated?.modifiedAt === this.modifiedAt);
    this.headers = {
      ...headers,
      'content-type': mediaType,
      'cache-control': CACHING[audience],
      etag: `W/${this.etag}`,
      'last-modified': new Date(this.modifiedAt).toUTCString(),
    };
  }

  /** Sets the reply's status and headers, and gives its body. */
  applyTo(reply: FastifyReply): Buffer | undefined {
    const { 'if-none-match': tags, 'if-modified-since': since = '' } = reply.request.headers;
    const isNotModified = tags
      ? tags === '*' || tags.includes(this.etag)
      : !this.isDateAmbiguous && Date.parse(since) >= this.modifiedAt;
    reply.headers(this.headers).status(isNotModified ? 304 : 200);
    return isNotModified ? undefined : this.body;
  }
}

/** Sends a `CachedResponse` that a handler returns. Any other result is passed through `otherwise`. */
export const SendsCachedResponse = (
  otherwise: (result: unknown, reply: FastifyReply) => unknown = (result) => result,
) =>
  UseInterceptors({
    intercept(context, next) {
      const reply = context.switchToHttp().getResponse<FastifyReply>();
      const send = (result: unknown) =>
        result instanceof CachedResponse ? result.applyTo(reply) : otherwise(result, reply);
      return next.handle().pipe(map(send));
    },
  } satisfies NestInterceptor);
