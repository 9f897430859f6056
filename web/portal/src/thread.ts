import type { Api, Schemas } from './api';
import type { Context } from './context';
import { actionHandler, backButton, day, h } from './dom';
import { field, formWithImages, images } from './form';
import { t } from './messages';
import type { PanelNavigation } from './panel';

type Thread = Schemas['PublicThreadDto'];
type Message = Pick<
  Schemas['PublicMessageDto'],
  'id' | 'message' | 'sender_role' | 'attachments' | 'created_at'
> &
  Partial<Pick<Schemas['PublicMessageDto'], 'sender_name' | 'edited_at'>>;
type ThreadEvent =
  | { type: 'new_comment' | 'comment_edited'; data: Message }
  | { type: 'comment_deleted'; data: { id: string } }
  | { type: 'connected' | 'labels_changed' | 'state_update'; data: Pick<Thread, 'status'> }
  | { type: 'issue_deleted' | 'assignee_changed' };

export async function unreadReplies(api: Api): Promise<Schemas['NotificationDto'][]> {
  if (!api.isKnown) return [];
  const { notifications } = await api.get<Schemas['NotificationsDto']>('/notifications');
  return notifications.filter(({ type, read_at }) => type === 'feedback' && !read_at);
}

async function markRead(api: Api, navigation: PanelNavigation, threadId: string): Promise<void> {
  const unread = await unreadReplies(api);
  const own = unread.filter(({ metadata }) => metadata.feedback_id === threadId);
  await Promise.all(own.map(({ id }) => api.post('/notifications/read', { notification_id: id })));
  navigation.setNews(unread.length - own.length);
}

export async function threadView(
  context: Context,
  navigation: PanelNavigation,
  { id, back }: { id: string; back: () => void },
): Promise<Node[]> {
  const { api, project } = context;
  const path = `/feedback/${id}`;
  const thread = await api.get<Thread>(path);
  const status = h('span', { class: 'tag' });
  const log = h('div', { class: 'log', role: 'log' });
  const shown = new Map<string, HTMLElement>();
  const noteRead = () => void markRead(api, navigation, id).catch(() => undefined);

  function add(
    { id, message, sender_role, sender_name, attachments, edited_at, created_at }: Message,
    replaces = false,
  ): void {
    const old = shown.get(id);
    if ((old && !replaces) || (!message && attachments.length === 0)) return;
    const name = h('strong', {}, sender_role === 'user' ? t('common.you') : (sender_name ?? project.name));
    const sender = h('p', { class: 'facts' }, name, day(created_at), edited_at ? t('common.edited') : '');
    const element = h(
      'div',
      { class: `message ${sender_role}` },
      sender,
      h('p', { dir: 'auto' }, message),
      ...images(api, attachments),
    );
    shown.set(id, element);
    if (old) old.replaceWith(element);
    else log.append(element);
  }

  function setStatus({ status: value }: Pick<Thread, 'status'>): void {
    status.textContent = t(`thread.${value}`);
    reply.hidden = value === 'resolved' || value === 'closed';
  }
  const reply: HTMLFormElement = formWithImages(
    context,
    t('common.send'),
    [
      field(
        t('feedback.message'),
        h('textarea', { name: 'message', maxlength: '10000', rows: '2', required: '' }),
      ),
    ],
    async (values) => add(await api.post(`${path}/messages`, values)),
  );
  const resolve = async () => setStatus(await api.post(`${path}/close`, { action: 'resolve' }));
  reply.append(
    h('button', { type: 'button', click: actionHandler(() => reply, resolve) }, t('feedback.resolve')),
  );

  [{ ...thread, message: thread.description, sender_role: 'user' as const }, ...thread.messages].forEach(
    (each) => add(each),
  );
  setStatus(thread);
  noteRead();

  const events = api.follow(`${path}/stream`);
  navigation.onLeave(() => events.close());
  events.onmessage = ({ data }: MessageEvent<string>) => {
    const event = JSON.parse(data) as ThreadEvent;
    if (event.type === 'issue_deleted') return back();
    if (event.type === 'new_comment' || event.type === 'comment_edited')
      add(event.data, event.type === 'comment_edited');
    else if (event.type === 'comment_deleted') shown.get(event.data.id)?.remove();
    else if ('data' in event && 'status' in event.data) setStatus(event.data);
    if (event.type === 'new_comment' && event.data.sender_role === 'admin') noteRead();
    // A message may have come between reading the thread and following it.
    if (event.type === 'connected')
      api.get<Thread>(path).then(
        ({ messages }) => messages.forEach((each) => add(each)),
        () => undefined,
      );
  };
  return [backButton(t('widget.allFeedback'), back), h('h3', {}, thread.title, ' ', status), log, reply];
}
