import { translation } from './messages';

type Child = Node | string | false | null | undefined;
type Tags = HTMLElementTagNameMap;

/** Strings become text nodes, so what people wrote is never read as markup. */
export function h<Tag extends keyof Tags>(
  tag: Tag,
  attributes: Record<string, string | false | EventListener> = {},
  ...children: Child[]
): Tags[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== false) element.setAttribute(name, value);
  }
  element.append(...children.filter((child): child is Node | string => !!child));
  return element;
}

export const link = (href: string, text: string) => h('a', { href, target: '_blank', rel: 'noopener' }, text);

export const day = (at: string) =>
  h(
    'time',
    { datetime: at },
    new Date(at).toLocaleDateString(translation.language === 'en' ? undefined : translation.language, {
      dateStyle: 'medium',
    }),
  );

export const backButton = (label: string, click: () => void) =>
  h('button', { class: 'quiet', click }, `‹ ${label}`);

export const empty = (text: string) => h('p', { class: 'empty' }, text);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Runs `action` one at a time, and shows its failure at the end of `place`. */
export function actionHandler(place: () => Element, action: () => Promise<unknown>): EventListener {
  const failure = h('p', { class: 'error', role: 'alert' });
  let isBusy = false;
  return (event) => {
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    failure.remove();
    action()
      .catch((error: unknown) => place().append(Object.assign(failure, { textContent: messageOf(error) })))
      .finally(() => (isBusy = false));
  };
}
