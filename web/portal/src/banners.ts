import type { Api, Schemas } from './api';
import { actionHandler, h } from './dom';
import { t } from './messages';

export async function banners(api: Api): Promise<HTMLElement> {
  const active = await api.get<Schemas['BannerDto'][]>('/announcements');
  return h(
    'section',
    { class: 'banners', 'aria-label': t('widget.announcements') },
    ...active.map((each) => banner(api, each)),
  );
}

function banner(
  api: Api,
  { id, title, message, banner_color, is_dismissible }: Schemas['BannerDto'],
): HTMLElement {
  const text = h('div', {}, h('strong', {}, title), ' ', message);
  const dismiss = actionHandler(
    () => text,
    () => api.post(`/announcements/${id}/dismiss`).then(() => element.remove()),
  );
  const element: HTMLElement = h(
    'div',
    { class: 'banner' },
    text,
    is_dismissible &&
      h('button', { class: 'quiet', 'aria-label': t('common.dismiss', { title }), click: dismiss }, '×'),
  );
  element.style.borderInlineStartColor = banner_color;
  return element;
}
