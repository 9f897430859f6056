import type { Schemas } from './api';
import type { Context } from './context';
import { h } from './dom';
import { field, formWithImages, honeypot } from './form';
import { t } from './messages';
import type { PanelNavigation, Tab } from './panel';
import { threadView, unreadReplies } from './thread';

const CATEGORIES = ['feature', 'bug', 'general'] as const;

export function feedbackTab(context: Context): Tab {
  const { api, project } = context;
  let navigation: PanelNavigation;
  const open = (id: string) =>
    navigation.go((next) => threadView(context, next, { id, back: () => next.go(tab.show) }));

  const email = h('input', { name: 'email', type: 'email', autocomplete: 'email' });
  const emailField = field(t(project.email_sign_in ? 'feedback.emailForReplies' : 'feedback.email'), email);

  // Made once, so that a draft outlasts a look at another tab.
  const newFeedback = formWithImages(
    context,
    t('feedback.send'),
    [
      field(
        t('feedback.category'),
        h(
          'select',
          { name: 'category' },
          ...CATEGORIES.map((value) => h('option', { value }, t(`category.${value}`))),
        ),
      ),
      field(t('common.title'), h('input', { name: 'title', maxlength: '500', required: '' })),
      field(t('common.details'), h('textarea', { name: 'description', maxlength: '10000', rows: '3' })),
      emailField,
      honeypot(),
    ],
    async (values) => {
      const notify = project.email_sign_in && email.value !== '';
      // A query or a fragment can hold secrets.
      const where = {
        page_url: location.origin + location.pathname,
        browser_info: { userAgent: navigator.userAgent, language: navigator.language },
      };
      open((await api.post<Schemas['SubmittedDto']>('/feedback', { ...values, ...where, notify })).id);
    },
  );

  const tab: Tab = {
    label: t('section.feedback'),
    countNews: async () => (await unreadReplies(api)).length,

    async show(shown) {
      navigation = shown;
      emailField.hidden = !!api.token;
      const threads = api.isKnown ? await api.get<Schemas['PublicFeedbackDto'][]>('/feedback') : [];
      const unread = await unreadReplies(api);
      navigation.setNews(unread.length);
      const rows = threads.map(({ id, title, status }) => {
        const isNew = unread.some(({ metadata }) => metadata.feedback_id === id);
        return h(
          'button',
          { class: 'row', click: () => open(id) },
          title,
          h('span', { class: isNew ? 'badge' : 'tag' }, t(isNew ? 'widget.newReply' : `thread.${status}`)),
        );
      });
      return rows.length > 0
        ? [...rows, h('h3', { class: 'group' }, t('widget.newFeedback')), newFeedback]
        : [newFeedback];
    },
  };
  return tab;
}
