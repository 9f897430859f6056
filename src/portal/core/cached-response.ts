import { type NestInterceptor, UseInterceptors } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { map } from 'rxjs';
import { SECOND } from '../../platform/clock.js';
import { sha256InSlices } from '../../platform/hash.js';
import { chooseEncoding, compressBody, type Encoding } from '../../platform/http/compression.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';

export const CACHING = {
  // A proxy may cache for one second. That absorbs a burst, and still lets hiding take effect within two seconds.
  shared: 'public, max-age=0, s-maxage=1, must-revalidate',
  personal: 'private, no-cache',
  lasting: 'public, max-age=600',
};

/** A rendered response with its ETag and Last-Modified (RFC 9110, section 8.8). */
export class CachedResponse {
  private readonly headers: Record<string, string>;
  private readonly mediaType: string;
  private readonly ownHeaders?: Record<string, string>;
  /** The body in each encoding that has been asked for. */
  private readonly compressed: Map<Encoding, Promise<Buffer>>;
  /** When this process first rendered this content, rounded down to the second. */
  private readonly modifiedAt: number;
  /**
   * True if different content may have been sent with the same Last-Modified, so that If-Modified-Since cannot be
   * trusted.
   */
  private readonly isDateAmbiguous: boolean;

  static async of(
    rendered: RenderedBody,
    audience: keyof typeof CACHING,
    outdated?: CachedResponse,
  ): Promise<CachedResponse> {
    const body = typeof rendered.text === 'string' ? Buffer.from(rendered.text) : rendered.text;
    return new CachedResponse(
      body,
      `"${(await sha256InSlices(body)).slice(0, 32)}"`,
      rendered,
      audience,
      outdated,
    );
  }

  private constructor(
    readonly body: Buffer,
    private readonly etag: string,
    { mediaType, headers }: RenderedBody,
    audience: keyof typeof CACHING,
    outdated?: CachedResponse,
  ) {
    this.compressed = outdated?.etag === etag ? outdated.compressed : new Map<Encoding, Promise<Buffer>>();
    const isSame = outdated?.etag === this.etag && !outdated.isDateAmbiguous;
    this.modifiedAt = isSame ? outdated.modifiedAt : Math.floor(Date.now() / SECOND) * SECOND;
    this.isDateAmbiguous = audience === 'personal' || (!isSame && outdated?.modifiedAt === this.modifiedAt);
    this.mediaType = mediaType;
    this.ownHeaders = headers;
    this.headers = {
      ...headers,
      'content-type': mediaType,
      'cache-control': CACHING[audience],
      etag: `W/${this.etag}`,
      'last-modified': new Date(this.modifiedAt).toUTCString(),
    };
  }

  /** For the answer to a form, which nobody caches. */
  toRenderedBody(): RenderedBody {
    return { mediaType: this.mediaType, headers: this.ownHeaders, text: this.body.toString() };
  }

  /** Sets the reply's status and headers, and gives its body. */
  applyTo(reply: FastifyReply): Buffer | Promise<Buffer> | undefined {
    const { 'if-none-match': tags, 'if-modified-since': since = '' } = reply.request.headers;
    const isNotModified = tags
      ? tags === '*' || tags.includes(this.etag)
      : !this.isDateAmbiguous && Date.parse(since) >= this.modifiedAt;
    reply.headers(this.headers).status(isNotModified ? 304 : 200);
    const vary = reply.getHeader('vary');
    reply.header('vary', vary ? `${String(vary)}, accept-encoding` : 'accept-encoding');
    if (isNotModified) return undefined;

    const encoding = chooseEncoding(reply.request.headers['accept-encoding'], this.body);
    if (!encoding) return this.body;
    const compressed = this.compressed.get(encoding) ?? compressBody(this.body, encoding);
    this.compressed.set(encoding, compressed);
    reply.header('content-encoding', encoding);
    return compressed;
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
