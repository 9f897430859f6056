import type { Api, Schemas } from './api';
import { actionHandler, empty, h, link } from './dom';
import type { Tab } from './panel';

type Item = Schemas['PublicItemDto'];

const GROUPS = { in_progress: 'In progress', proposed: 'Proposed', paused: 'Paused', completed: 'Completed' };
const MAX_PER_GROUP = 30;

export const roadmapTab = (api: Api, pageUrl: string): Tab => ({
  label: 'Roadmap',

  async show() {
    const items = await api.get<Item[]>('/roadmap');
    if (items.length === 0) return [empty('Nothing is on the roadmap yet.')];
    return Object.entries(GROUPS).flatMap(([status, label]) => {
      const group = items.filter((item) => item.feature_status === status);
      if (group.length === 0) return [];
      const more =
        group.length > MAX_PER_GROUP ? [link(`${pageUrl}?status=${status}`, `See all ${group.length}`)] : [];
      return [
        h('h3', { class: 'group' }, label),
        ...group.slice(0, MAX_PER_GROUP).map((item) => card(api, item)),
        ...more,
      ];
    });
  },
});

function card(api: Api, item: Item): HTMLElement {
  const text = h(
    'div',
    {},
    h('h4', { dir: 'auto' }, link(item.url, item.feature_name)),
    h('p', { class: 'excerpt', dir: 'auto' }, item.user_friendly_description),
  );
  const count = h('output', { 'aria-label': 'Votes' });
  const up = button('up');
  const down = button('down');

  function button(type: 'up' | 'down'): HTMLElement {
    const vote = async () => show(await api.post(`/roadmap/${item.id}/vote`, { vote_type: type }));
    return h('button', {
      class: type,
      'aria-label': `Vote ${type}: ${item.feature_name}`,
      click: actionHandler(() => text, vote),
    });
  }
  function show({ vote_count, user_vote }: Schemas['PublicVotesDto']): void {
    count.textContent = String(vote_count);
    up.setAttribute('aria-pressed', String(user_vote === 'up'));
    down.setAttribute('aria-pressed', String(user_vote === 'down'));
  }
  show(item);
  return h('article', { class: 'item' }, h('div', { class: 'votes' }, up, count, down), text);
}
