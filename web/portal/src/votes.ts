import type { Api, Schemas } from './api';
import { actionHandler, h } from './dom';
import { t } from './messages';

/** `path` is the route that takes the vote. A failure is shown at the end of `errorPlace`. */
export function votes(
  api: Api,
  path: string,
  title: string,
  current: Schemas['PublicVotesDto'],
  errorPlace: Element,
  onVote?: () => void,
): HTMLElement {
  const count = h('output', { 'aria-label': t('vote.count'), dir: 'ltr' });
  const up = button('up');
  const down = button('down');

  function button(type: 'up' | 'down'): HTMLElement {
    const vote = async () => {
      show(await api.post(path, { vote_type: type }));
      onVote?.();
    };
    return h('button', {
      class: type,
      'aria-label': t(`vote.${type}`, { title }),
      click: actionHandler(() => errorPlace, vote),
    });
  }

  function show({ vote_count, user_vote }: Schemas['PublicVotesDto']): void {
    count.textContent = String(vote_count);
    up.setAttribute('aria-pressed', String(user_vote === 'up'));
    down.setAttribute('aria-pressed', String(user_vote === 'down'));
  }

  show(current);
  return h('div', { class: 'votes' }, up, count, down);
}
