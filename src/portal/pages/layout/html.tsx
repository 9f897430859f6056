import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ComponentChildren } from 'preact';
import { render } from 'preact-render-to-string';
import { packagePath } from '../../../platform/package-info.js';
import type { RenderedBody } from '../../core/cached-response.js';

export const HTML = 'text/html; charset=utf-8';

const STYLESHEET = ['page', 'markdown']
  .map((name) => readFileSync(packagePath(`dist/web/portal/${name}.css`), 'utf8'))
  .join('');
const allowed = (style: string) => `'sha256-${createHash('sha256').update(style).digest('base64')}'`;
const STYLESHEET_HASH = allowed(STYLESHEET);

/** No script at all, and only the styles that the page was made with. */
export const contentPolicy = (colors = ''): string =>
  `default-src 'none'; style-src ${STYLESHEET_HASH} ${allowed(colors)}; img-src https: data:; ` +
  "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

interface Parts {
  title: string;
  head?: ComponentChildren;
  /** Rules from `colorRule`. */
  colors?: string;
  body: ComponentChildren;
}

export function htmlDocument({ title, head, colors = '', body }: Parts): RenderedBody {
  const html = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="icon" href="data:," />
        {head}
        <style dangerouslySetInnerHTML={{ __html: STYLESHEET }} />
        <style dangerouslySetInnerHTML={{ __html: colors }} />
      </head>
      <body>{body}</body>
    </html>
  );
  return {
    mediaType: HTML,
    text: `<!doctype html>${render(html)}`,
    headers: { 'content-security-policy': contentPolicy(colors) },
  };
}
