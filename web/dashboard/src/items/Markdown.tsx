import { type MouseEvent, useEffect, useMemo, useRef } from 'react';

/** Adapts the server's sanitized HTML to this page. It is parsed in a template element, which loads no images. */
function adapt(html: string, isTickable: boolean): string {
  const template = document.createElement('template');
  template.innerHTML = html;
  const { content } = template;
  // An image from another host would tell that host who reads this, so it becomes a link.
  for (const image of content.querySelectorAll<HTMLImageElement>('img[src]:not([src^="data:"])')) {
    const link = Object.assign(document.createElement('a'), {
      href: image.getAttribute('src'),
      rel: 'noreferrer',
      textContent: `Image: ${image.alt || 'untitled'}`,
    });
    image.replaceWith(image.closest('a') ? link.textContent : link);
  }
  for (const box of content.querySelectorAll('input')) {
    box.toggleAttribute('disabled', !isTickable);
    box.setAttribute('aria-label', box.parentElement?.textContent.trim().split('\n')[0] || 'Task');
  }
  for (const scrolling of content.querySelectorAll('pre, table')) scrolling.setAttribute('tabindex', '0');
  return template.innerHTML;
}

export function Markdown({
  html,
  onTick,
}: {
  html: string;
  onTick?: (index: number, done: boolean) => void;
}) {
  const isTickable = onTick !== undefined;
  const adapted = useMemo(() => ({ __html: adapt(html, isTickable) }), [html, isTickable]);
  const root = useRef<HTMLDivElement>(null);
  const ticked = useRef<string>(undefined);

  // New HTML replaces the box that had the focus.
  useEffect(() => {
    if (document.activeElement === document.body)
      root.current?.querySelector<HTMLElement>(`[data-task="${ticked.current}"]`)?.focus();
  }, [adapted, root, ticked]);

  function tick({ target }: MouseEvent): void {
    if (!(target instanceof HTMLInputElement)) return;
    ticked.current = target.dataset.task;
    onTick?.(Number(target.dataset.task), target.checked);
  }
  if (html.trim() === '') return <p className="muted">No description.</p>;
  return <div ref={root} className="markdown" onClick={tick} dangerouslySetInnerHTML={adapted} />;
}
