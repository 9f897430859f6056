import type { ComponentChildren } from 'preact';
import type { RenderedBody } from '../http/rendered-body.js';
import type { Translator } from '../i18n/translator.js';
import { htmlDocument } from './html.js';

/** A page that shows nothing of a portal, such as an error. */
export const messagePage = (t: Translator, title: string, content: ComponentChildren): RenderedBody =>
  htmlDocument({
    t,
    title,
    head: <meta name="robots" content="noindex" />,
    body: (
      <main class="alone sheet">
        <h1>{title}</h1>
        {content}
      </main>
    ),
  });

/** Mail scanners open every link, so a link only shows a button, which posts to the same URL. */
export const buttonPage = (t: Translator, title: string, button: string): RenderedBody =>
  messagePage(
    t,
    title,
    <form method="post">
      <button class="primary">{button}</button>
    </form>,
  );
