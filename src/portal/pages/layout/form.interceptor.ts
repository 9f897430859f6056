import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  SetMetadata,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { from, lastValueFrom, type Observable } from 'rxjs';
import type { UploadedFile } from '../../../format/import/sources.js';
import { withUnixLineEnds } from '../../../format/text/characters.js';
import { browserTraitsOf, isFromBrowser, RESENT } from '../../../platform/http/browser-request.js';
import type { RenderedBody } from '../../../platform/http/rendered-body.js';
import { type Press, RepeatedPresses } from '../../../platform/http/repeated-presses.js';
import { filesOf } from '../../../platform/http/uploads.js';
import { withSpool } from '../../../platform/spool.js';
import { CachedResponse } from '../../core/cached-response.js';
import { credentialsFromCookies } from '../../core/cookies.js';
import { PublicUploadsService } from '../../uploads/public-uploads.service.js';

const TAKES_IMAGES = Symbol('takes images');

/** The route gets the text fields of a multipart form, and its stored images as `attachment_ids`. */
export const TakesImages = (takesImages: boolean) => SetMetadata(TAKES_IMAGES, takesImages);

/** A page, or a path to redirect to. */
type FormResult = RenderedBody | string;

/** Reads each form that is posted to a page, and answers a second press as it has answered the first. */
@Injectable()
export class FormInterceptor implements NestInterceptor {
  constructor(
    private readonly reflector: Reflector,
    private readonly presses: RepeatedPresses,
    private readonly uploads: PublicUploadsService,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler<FormResult | CachedResponse>): Observable<unknown> {
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    const { request } = reply;
    if (request.method !== 'POST') return next.handle();
    const handle = async () => {
      const result = await lastValueFrom(next.handle());
      return result instanceof CachedResponse ? result.toRenderedBody() : result;
    };

    const { visit } = request;
    const receiveFiles = this.reflector.get<boolean>(TAKES_IMAGES, context.getHandler()) && filesOf(request);
    if (!receiveFiles || !visit) return from(this.answerOnce(reply, [], handle));
    return from(
      withSpool(async (spool) => {
        const fields = new Map<string, string>();
        const files = await this.uploads.read(visit, receiveFiles, spool, (name, value) =>
          fields.set(name, withUnixLineEnds(value)),
        );
        request.body = Object.fromEntries(fields);
        return this.answerOnce(reply, files, async () => {
          const uploads = await this.uploads.store(visit, files);
          request.body = { ...Object.fromEntries(fields), attachment_ids: uploads.map(({ id }) => id) };
          return handle();
        });
      }),
    );
  }

  /** The browser sees only the answer to the last press, so that one sets the cookies too. */
  private async answerOnce(
    reply: FastifyReply,
    files: UploadedFile[],
    handle: () => Promise<FormResult>,
  ): Promise<FormResult> {
    const { request } = reply;
    const { visit } = request;
    const press = pressOf(request, files);
    // Copper has just made up the visitor id, and would make up another for a second press.
    const isNewVisitor = visit && !credentialsFromCookies(reply).visitorId;
    const withoutCookie = isNewVisitor
      ? { ...press, sender: [browserTraitsOf(request), press.content] }
      : null;

    const { result, cookies } = await this.presses.once(withoutCookie, () =>
      this.presses.once(visit || isFromBrowser(request) ? press : null, async () => ({
        result: await handle(),
        cookies: reply.getHeader('set-cookie'),
      })),
    );
    if (cookies) reply.removeHeader('set-cookie').header('set-cookie', cookies);
    return result;
  }
}

/** A form outside a portal comes from a link in a mail or a message, whose token tells one person's from another's. */
function pressOf(request: FastifyRequest, files: UploadedFile[]): Press {
  const { visit, routeOptions, params, query, body, headers } = request;
  const content = [
    routeOptions.url,
    params,
    { ...(query as object), [RESENT]: undefined },
    headers.referer,
    headers.authorization,
    body,
  ];
  if (!visit) return { sender: browserTraitsOf(request), content };
  const { portal, visitor, person } = visit;
  const ties = person ? [portal.siteId, person.id] : [portal.siteId];
  return { sender: visitor?.key, content, files, teamId: portal.teamId, ties };
}
