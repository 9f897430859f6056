import type { Schemas } from './api';
import type { Context } from './context';
import { discussionView, type Subject } from './discussion';
import { backButton, empty, h, link } from './dom';
import { field, formWithImages, honeypot } from './form';
import { t } from './messages';
import type { PanelNavigation, Tab } from './panel';
import { votes } from './votes';

type Idea = Schemas['PublicIdeaDto'];

const SORTS = ['top', 'new', 'trending'] as const;
const MAX_LISTED = 30;
const TYPING_PAUSE_MS = 300;

export function ideasTab(context: Context): Tab {
  const { api, project } = context;
  let navigation: PanelNavigation;
  let sort: (typeof SORTS)[number] = 'top';
  let timer: number | undefined;

  const open = (subject: Subject) => navigation.go(discussionView(context, subject, tab.show));
  const similar = h('div', { class: 'log', 'aria-live': 'polite' });
  const title = h('input', {
    name: 'title',
    maxlength: '200',
    autocomplete: 'off',
    required: '',
    input() {
      clearTimeout(timer);
      // The list is only a help, so a failure leaves it as it is.
      timer = setTimeout(() => void showSimilar(title.value).catch(() => undefined), TYPING_PAUSE_MS);
    },
  });

  async function showSimilar(typed: string): Promise<void> {
    const found = await api.getShared<Schemas['SimilarDto'][]>(
      `/ideas/similar?q=${encodeURIComponent(typed)}`,
    );
    if (title.value !== typed) return;
    const rows = found.map((each) =>
      h('button', { class: 'row', type: 'button', click: () => open(each) }, each.title),
    );
    similar.replaceChildren(
      ...(rows.length > 0 ? [h('h3', { class: 'group' }, t('idea.similar')), ...rows] : []),
    );
  }

  // Made once, so that a draft outlasts a look at a similar idea.
  const proposal = formWithImages(
    context,
    t('idea.post'),
    [
      h('p', { class: 'facts' }, t(project.ideas === 'open' ? 'idea.public' : 'idea.moderated')),
      field(t('common.title'), title),
      similar,
      field(t('common.details'), h('textarea', { name: 'description', maxlength: '5000', rows: '3' })),
      honeypot(),
    ],
    async (values) => {
      const { id } = await api.post<Idea>('/ideas', values);
      similar.replaceChildren();
      open({ type: 'idea', id });
    },
  );

  function propose(next: PanelNavigation): Promise<Node[]> {
    navigation = next;
    return Promise.resolve([backButton(t('common.back'), () => next.go(tab.show)), proposal]);
  }

  function card({ id, ...idea }: Idea): HTMLElement {
    const text = h(
      'div',
      {},
      h('button', { class: 'quiet title', dir: 'auto', click: () => open({ type: 'idea', id }) }, idea.title),
      h('p', { class: 'excerpt', dir: 'auto' }, idea.description),
      h(
        'p',
        { class: 'facts' },
        idea.status === 'declined' && h('span', { class: 'tag' }, t('status.declined')),
        idea.comment_count > 0 && t('comment.count', { count: idea.comment_count }),
      ),
    );
    return h('article', { class: 'item' }, votes(api, `/ideas/${id}/vote`, idea.title, idea, text), text);
  }

  const tab: Tab = {
    label: t('section.ideas'),
    async show(next) {
      navigation = next;
      const ideas = await api.get<Idea[]>(`/ideas?sort=${sort}&limit=${MAX_LISTED}`);
      const sorts = SORTS.map((each) =>
        h(
          'button',
          { 'aria-pressed': String(each === sort), click: () => ((sort = each), next.go(tab.show)) },
          t(`sort.${each}`),
        ),
      );
      return [
        h('button', { class: 'primary', click: () => next.go(propose) }, t('idea.propose')),
        ...(ideas.length > 0
          ? [h('div', { class: 'tabs' }, ...sorts), ...ideas.map(card)]
          : [empty(t('idea.empty'))]),
        ...(ideas.length === MAX_LISTED
          ? [link(`${project.url}/ideas?sort=${sort}`, t('common.showAll'))]
          : []),
      ];
    },
  };
  return tab;
}
