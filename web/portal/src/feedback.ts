import type { Api, Schemas } from './api';
import { h } from './dom';
import { field, form } from './form';
import type { PanelNavigation, Tab } from './panel';
import { STATUS_WORDS, threadView, unreadReplies } from './thread';

const CATEGORIES = { feature: 'An idea', bug: 'A bug', general: 'Something else' };

export function feedbackTab(api: Api, team: string): Tab {
  let navigation: PanelNavigation;
  const open = (id: string) =>
    navigation.go((next) => threadView(api, next, { id, team, back: () => next.go(tab.show) }));

  // Made once, so that a draft outlasts a look at another tab.
  const newFeedback = form(
    'Send feedback',
    [
      field(
        'What is it?',
        h(
          'select',
          { name: 'category' },
          ...Object.entries(CATEGORIES).map(([value, label]) => h('option', { value }, label)),
        ),
      ),
      field('Title', h('input', { name: 'title', maxlength: '500', required: '' })),
      field('Details', h('textarea', { name: 'description', maxlength: '10000', rows: '3' })),
      field(
        'Your email address (optional)',
        h('input', { name: 'email', type: 'email', autocomplete: 'email' }),
      ),
      h('input', {
        class: 'trap',
        name: 'website',
        tabindex: '-1',
        autocomplete: 'off',
        'aria-hidden': 'true',
      }),
    ],
    async (values) => {
      // A query or a fragment can hold secrets.
      const context = {
        page_url: location.origin + location.pathname,
        browser_info: { userAgent: navigator.userAgent, language: navigator.language },
      };
      open((await api.post<Schemas['SubmittedDto']>('/feedback', { ...values, ...context })).id);
    },
  );

  const tab: Tab = {
    label: 'Feedback',
    countNews: async () => (await unreadReplies(api)).length,

    async show(shown) {
      navigation = shown;
      const threads = api.visitor ? await api.get<Schemas['PublicFeedbackDto'][]>('/feedback') : [];
      const unread = await unreadReplies(api);
      navigation.setNews(unread.length);
      const rows = threads.map(({ id, title, status }) => {
        const isNew = unread.some(({ metadata }) => metadata.feedback_id === id);
        return h(
          'button',
          { class: 'row', click: () => open(id) },
          title,
          h('span', { class: isNew ? 'badge' : 'tag' }, isNew ? 'New reply' : STATUS_WORDS[status]),
        );
      });
      return rows.length > 0
        ? [...rows, h('h3', { class: 'group' }, 'Something new'), newFeedback]
        : [newFeedback];
    },
  };
  return tab;
}
