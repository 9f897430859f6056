import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Row } from '../../platform/database/database.js';
import { contentPolicy, HTML } from '../../platform/html/html.js';
import { messagePage } from '../../platform/html/message-page.js';
import { translatorOf } from '../../platform/html/request-language.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';
import type { RouteGroup } from '../../platform/http/route-group.js';
import type { Translator } from '../../platform/i18n/translator.js';

const JSON_TYPE = 'application/json; charset=utf-8';

/** A browser marks a request that a script makes, so such a script need not ask for JSON. */
export const isFromScript = ({ headers }: FastifyRequest): boolean =>
  /json/i.test(headers['content-type']?.split(';')[0] ?? '') ||
  /^application\/json/i.test(headers.accept ?? '') ||
  headers['sec-fetch-dest'] === 'empty' ||
  headers['x-requested-with'] !== undefined;

export const wantsPage = (request: FastifyRequest): boolean =>
  !isFromScript(request) && /text\/html/i.test(request.headers.accept ?? '');

export const FORM_ROUTES: RouteGroup = {
  paths: /^\/f\//,
  // No cookie grants anything here, so any page may see the answer. A form's own list of origins decides what is stored.
  headers: {
    'access-control-allow-origin': '*',
    'access-control-expose-headers': 'retry-after',
    'cross-origin-resource-policy': 'cross-origin',
    'content-security-policy': contentPolicy(),
  },
  preflightHeaders: {
    'access-control-allow-methods': 'GET, POST',
    'access-control-allow-headers': '*',
    'access-control-max-age': '7200',
  },
  mediaType: (request) => (wantsPage(request) ? HTML : JSON_TYPE),
  // The bytes are decoded once the form is known, because it may name their encoding.
  parseBody: (bytes) => bytes,
  describe({ code, message }, request) {
    if (!wantsPage(request)) return JSON.stringify({ ok: false, code, error: message });
    const t = translatorOf(request);
    const content = (
      <>
        <p lang="en" dir="ltr">
          {message}
        </p>
        {request.method === 'POST' && <p class="muted">{t('error.goBack')}</p>}
      </>
    );
    return messagePage(t, t('error.failed'), content).text;
  },
};

export function thankYouPage(
  t: Translator,
  { successMessage }: Row.Form,
  pageUrl: string | null,
): RenderedBody {
  const content = (
    <>
      <p class="typed" dir="auto">
        {successMessage ?? t('form.received')}
      </p>
      {pageUrl && (
        <a class="button" href={pageUrl}>
          {t('common.back')}
        </a>
      )}
    </>
  );
  return messagePage(t, t('form.thanks'), content);
}

export function sendPage(reply: FastifyReply, { mediaType, headers = {}, text }: RenderedBody): void {
  void reply.status(200).type(mediaType).headers(headers).send(text);
}
