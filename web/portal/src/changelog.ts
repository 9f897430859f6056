import type { Schemas } from './api';
import type { Context } from './context';
import { day, empty, h, link } from './dom';
import { t } from './messages';
import type { Tab } from './panel';

const LATEST = 10;

export function changelogTab({ api }: Context): Tab {
  async function read() {
    const entries = await api.getShared<Schemas['PublicEntryDto'][]>(`/changelog?limit=${LATEST}`);
    const told = api.isKnown && (await api.get<Schemas['UnseenDto']>('/changelog/unseen'));
    // Only entries that are shown count, or the badge could never be cleared.
    return { entries, unseen: entries.filter(({ id }) => !told || told.unseen_ids.includes(id)) };
  }
  return {
    label: t('widget.changelog'),
    countNews: async () => (await read()).unseen.length,

    async show({ setNews }) {
      const { entries, unseen } = await read();
      setNews(0);
      // If a request fails, the entry is just shown as new again.
      void Promise.allSettled(unseen.map(({ id }) => api.post(`/changelog/${id}/viewed`)));
      if (entries.length === 0) return [empty(t('changelog.empty'))];
      return entries.map((entry) =>
        h(
          'article',
          {},
          h(
            'p',
            { class: 'facts' },
            day(entry.published_at),
            h('span', { class: 'tag' }, t(`entry.${entry.type}`)),
            entry.version,
            unseen.includes(entry) && h('span', { class: 'badge' }, t('common.new')),
          ),
          h('h3', { dir: 'auto' }, link(entry.url, entry.title)),
          entry.summary && h('p', { dir: 'auto' }, entry.summary),
          entry.content && prose(entry),
        ),
      );
    },
  };
}

/** The server's HTML is safe as it is. Its links must not take the visitor off the page. */
function prose({ content, url }: Schemas['PublicEntryDto']): HTMLElement {
  const element = Object.assign(h('div', { class: 'prose' }), { innerHTML: content });
  for (const each of element.querySelectorAll('a')) {
    each.target = '_blank';
    // A footnote's link would otherwise lead to the page that the widget is on.
    if (each.getAttribute('href')?.startsWith('#')) each.href = url + each.hash;
  }
  for (const box of element.querySelectorAll('input')) box.setAttribute('aria-label', t('common.done'));
  return element;
}
