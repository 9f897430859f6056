import type { FastifyRequest } from 'fastify';
import { messagePage } from '../../../platform/html/message-page.js';
import { translatorOf } from '../../../platform/html/request-language.js';
import type { Problem } from '../../../platform/http/problem.js';
import type { RenderedBody } from '../../../platform/http/rendered-body.js';
import type { MessageKey } from '../../../platform/i18n/messages/en.js';
import { toQueryString } from '../../core/query-string.js';
import { offersSignIn } from './layout.js';
import { linkIn } from './page-context.js';
import { returnPathOf } from './page-request.js';

/** The errors that a visitor can meet by using the pages as they are meant to be used. The others are in English. */
const TRANSLATED: Record<string, MessageKey> = {
  not_found: 'error.notFoundDetail',
  rate_limited: 'error.rateLimited',
  blocked: 'error.blocked',
  sign_in_required: 'error.signInRequired',
  not_admitted: 'error.notAdmitted',
  invalid_code: 'error.invalidCode',
  invalid_link: 'error.invalidLink',
  invalid_token: 'error.invalidLink',
};

const SOLVED_BY_SIGNING_IN = [
  'sign_in_required',
  'not_admitted',
  'invalid_link',
  'invalid_token',
  'unauthorized',
];

export function errorPage({ status, code, message }: Problem, request: FastifyRequest): RenderedBody {
  const t = translatorOf(request);
  const key = t.language !== 'en' && TRANSLATED[code];
  const portal = request.visit?.portal;
  const maySignIn = SOLVED_BY_SIGNING_IN.includes(code) && portal && offersSignIn(portal);
  return messagePage(
    t,
    t(code === 'sign_in_required' ? 'section.signIn' : status === 404 ? 'error.notFound' : 'error.failed'),
    <>
      {key ? (
        <p>{t(key)}</p>
      ) : (
        <p lang="en" dir="ltr">
          {message}
        </p>
      )}
      {maySignIn ? (
        <a
          class="button primary"
          href={linkIn(portal, `/sign-in${toQueryString({ return: returnPathOf(request) || undefined })}`)}
        >
          {t('section.signIn')}
        </a>
      ) : (
        status !== 404 && <p class="muted">{t('error.goBack')}</p>
      )}
    </>,
  );
}
