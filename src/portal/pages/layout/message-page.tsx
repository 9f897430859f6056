import type { ComponentChildren } from 'preact';
import type { RenderedBody } from '../../core/cached-response.js';
import { htmlDocument } from './html.js';

/** A page that belongs to no portal, such as an error. */
export const messagePage = (title: string, content: ComponentChildren): RenderedBody =>
  htmlDocument({
    title,
    head: <meta name="robots" content="noindex" />,
    body: (
      <main class="alone sheet">
        <h1>{title}</h1>
        {content}
      </main>
    ),
  });
