import type { Schemas } from './api';
import type { Context } from './context';
import { discussionView } from './discussion';
import { empty, h, link } from './dom';
import { t } from './messages';
import type { PanelNavigation, Tab } from './panel';
import { votes } from './votes';

type Item = Schemas['PublicItemDto'];

const GROUPS = ['in_progress', 'proposed', 'paused', 'completed'] as const;
const MAX_PER_GROUP = 30;

export function roadmapTab(context: Context): Tab {
  const { api, project } = context;

  function card(
    navigation: PanelNavigation,
    { id, url, feature_name: title, user_friendly_description: excerpt, ...item }: Item,
  ): HTMLElement {
    const text = h(
      'div',
      {},
      h('h4', { dir: 'auto' }, link(url, title)),
      h('p', { class: 'excerpt', dir: 'auto' }, excerpt),
      project.comments !== 'off' &&
        h(
          'button',
          {
            class: 'quiet facts',
            click: () => navigation.go(discussionView(context, { type: 'item', id }, tab.show)),
          },
          t('comment.heading'),
        ),
    );
    return h('article', { class: 'item' }, votes(api, `/roadmap/${id}/vote`, title, item, text), text);
  }

  const tab: Tab = {
    label: t('section.roadmap'),
    async show(navigation) {
      const items = await api.get<Item[]>('/roadmap');
      if (items.length === 0) return [empty(t('roadmap.empty'))];
      return GROUPS.flatMap((status) => {
        const group = items.filter((item) => item.feature_status === status);
        if (group.length === 0) return [];
        const more =
          group.length > MAX_PER_GROUP ? [link(`${project.url}?status=${status}`, t('common.showAll'))] : [];
        return [
          h('h3', { class: 'group' }, t(`status.${status}`)),
          ...group.slice(0, MAX_PER_GROUP).map((item) => card(navigation, item)),
          ...more,
        ];
      });
    },
  };
  return tab;
}
