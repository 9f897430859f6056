import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { type Observable, of } from 'rxjs';
import { IdentityService } from '../../../people/identity/identity.service.js';
import { requestOf } from '../../../platform/access/access.js';
import { translatorFor } from '../../../platform/i18n/translator.js';
import { SignInService } from '../../account/sign-in.service.js';
import { setSessionCookie } from '../../core/cookies.js';
import { toQueryString } from '../../core/query-string.js';
import { messagePage } from '../../../platform/html/message-page.js';
import { linkIn } from './page-context.js';
import { returnPathOf } from './page-request.js';

export const tokenInQuery = ({ query }: FastifyRequest): string | undefined => {
  const { token } = query as { token?: unknown };
  return typeof token === 'string' ? token : undefined;
};

/** Signs in whoever opens a page with a site's `?token=`, and takes the token out of the address. */
@Injectable()
export class TokenSignInInterceptor implements NestInterceptor {
  constructor(
    private readonly identity: IdentityService,
    private readonly signIn: SignInService,
  ) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = requestOf(context);
    const { visit } = request;
    const token = tokenInQuery(request);
    if (!token || !visit?.isSignedIn) return next.handle();

    const { portal, visitor, person } = visit;
    const path = returnPathOf(request);
    // Anyone can send a link with their own token. It must not hand them what was written in this browser unnoticed.
    if (visitor && (await this.identity.findVisitor(portal, visitor.key))) {
      const t = translatorFor(visit.language);
      return of(
        messagePage(
          t,
          t('signIn.continueAs', { name: person?.email ?? person?.name ?? person?.externalId ?? '' }),
          <form
            class="stack"
            method="post"
            action={linkIn(portal, `/sign-in/token${toQueryString({ token, return: path || undefined })}`)}
          >
            <p>{t('signIn.merge')}</p>
            <button class="primary">{t('signIn.continue')}</button>
          </form>,
        ),
      );
    }
    setSessionCookie(
      context.switchToHttp().getResponse(),
      portal,
      await this.signIn.withToken(visit, { mergesVisitor: false }),
    );
    return of(linkIn(portal, path + toQueryString({ ...(request.query as object), token: undefined })));
  }
}
