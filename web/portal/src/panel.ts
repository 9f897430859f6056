import { accountButton } from './account';
import type { Context } from './context';
import { empty, h, link, messageOf } from './dom';
import { t } from './messages';

export type View = (navigation: PanelNavigation) => Promise<Node[]>;

/** The panel's functions that its views can call. */
export interface PanelNavigation {
  go: (view: View) => void;
  setNews: (count: number) => void;
  onLeave: (cleanUp: () => void) => void;
}

export interface Tab {
  label: string;
  countNews?: () => Promise<number>;
  show: View;
}

/** The button in the corner, and the panel that it opens. */
export function createPanel(context: Context, tabs: Tab[]): HTMLElement {
  const { name, url, email_sign_in } = context.project;
  // A site that names its users has its own way to sign in.
  const offersSignIn = email_sign_in && !context.api.options.token;
  const content = h('div', { class: 'content', tabindex: '0' });
  const total = h('span', { class: 'badge' });
  const entries = tabs.map((tab) => {
    const badge = h('span', { class: 'badge' });
    const entry = {
      tab,
      badge,
      news: 0,
      button: h('button', { click: () => select(entry) }, tab.label, ' ', badge),
    };
    tab.countNews?.().then(
      (count) => setNews(entry, count),
      () => undefined,
    );
    return entry;
  });
  type Entry = (typeof entries)[number];
  let [current] = entries;
  let leaving = new AbortController();

  function setNews(entry: Entry, count: number): void {
    entry.news = count;
    entry.badge.textContent = String(count || '');
    total.textContent = String(entries.reduce((sum, { news }) => sum + news, 0) || '');
  }

  function select(entry: Entry, view = entry.tab.show): void {
    current = entry;
    for (const each of entries) each.button.setAttribute('aria-pressed', String(each === entry));
    leaving.abort();
    const { signal } = (leaving = new AbortController());
    const navigation: PanelNavigation = {
      go: (next) => void (signal.aborted || select(entry, next)),
      setNews: (count) => setNews(entry, count),
      onLeave: (cleanUp) => (signal.aborted ? cleanUp() : signal.addEventListener('abort', cleanUp)),
    };
    // The focused element is about to be removed.
    if (content.matches(':focus-within')) content.focus();
    content.replaceChildren(empty(t('common.loading')));
    void view(navigation)
      .catch((error: unknown) => [
        h('p', { class: 'error', role: 'alert' }, messageOf(error)),
        h('button', { click: () => select(entry, view) }, t('common.retry')),
      ])
      .then((nodes) => signal.aborted || content.replaceChildren(...nodes));
  }

  function setOpen(isOpen: boolean): void {
    panel.hidden = !isOpen;
    launcher.setAttribute('aria-expanded', String(isOpen));
    const first = entries.find(({ news }) => news > 0) ?? current;
    if (isOpen && first) select(first);
    else leaving.abort();
    (isOpen ? first?.button : launcher)?.focus();
  }

  const panel: HTMLElement = h(
    'div',
    {
      class: 'panel',
      role: 'dialog',
      'aria-label': name,
      hidden: '',
      keydown: (event) => (event as KeyboardEvent).key === 'Escape' && setOpen(false),
    },
    h(
      'div',
      { class: 'heading' },
      h('h2', {}, link(url, name)),
      h('button', { class: 'quiet', 'aria-label': t('common.close'), click: () => setOpen(false) }, '×'),
    ),
    entries.length > 1 && h('div', { class: 'tabs' }, ...entries.map(({ button }) => button)),
    content,
    offersSignIn && accountButton(context, (view) => current && select(current, view)),
  );
  const launcher: HTMLElement = h(
    'button',
    { class: 'launcher primary', 'aria-expanded': 'false', click: () => setOpen(!!panel.hidden) },
    tabs[0]?.label,
    ' ',
    total,
  );
  return h('div', { class: 'dock' }, launcher, panel);
}
