import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createContext } from 'preact';
import type { ComponentChildren } from 'preact';
import { render } from 'preact-render-to-string';
import { textColorOn } from '../../format/values/color.js';
import type { RenderedBody } from '../http/rendered-body.js';
import { ENGLISH, type Translator } from '../i18n/translator.js';
import { packagePath } from '../package-info.js';

export const TranslatorContext = createContext<Translator>(ENGLISH);

export const HTML = 'text/html; charset=utf-8';

export const readAsset = (name: string): string =>
  readFileSync(packagePath(`dist/web/portal/${name}`), 'utf8');

const STYLESHEET = ['page.css', 'markdown.css'].map(readAsset).join('');
const allowed = (source: string) => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
const STYLESHEET_HASH = allowed(STYLESHEET);

/** Only the styles and the script that the page was made with. Most pages have no script. */
export const contentPolicy = (colors = '', script?: string): string =>
  `default-src 'none'; style-src ${STYLESHEET_HASH} ${allowed(colors)}; img-src 'self' https: data:; ` +
  (script ? `script-src ${allowed(script)}; connect-src 'self'; worker-src 'self'; ` : '') +
  "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

export const colorRule = (selector: string, color: string): string =>
  `${selector}{--brand:${color};--on-brand:${textColorOn(color)}}`;

interface Parts {
  t: Translator;
  title: string;
  iconUrl?: string | null;
  head?: ComponentChildren;
  /** Rules from `colorRule`. */
  colors?: string;
  /** One of Copper's own assets. The page must also work without it. */
  script?: string;
  body: ComponentChildren;
}

export function htmlDocument({ t, title, iconUrl, head, colors = '', script, body }: Parts): RenderedBody {
  const html = (
    <html lang={t.language} dir={t.direction}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="icon" href={iconUrl ?? 'data:,'} />
        {head}
        <style dangerouslySetInnerHTML={{ __html: STYLESHEET }} />
        <style dangerouslySetInnerHTML={{ __html: colors }} />
      </head>
      <body>
        <TranslatorContext.Provider value={t}>{body}</TranslatorContext.Provider>
        {script && <script dangerouslySetInnerHTML={{ __html: script }} />}
      </body>
    </html>
  );
  return {
    mediaType: HTML,
    text: `<!doctype html>${render(html)}`,
    headers: { 'content-security-policy': contentPolicy(colors, script), 'content-language': t.language },
  };
}
