import type { Schemas } from './api';
import type { Context } from './context';
import { actionHandler, backButton, day, h, link } from './dom';
import { field, formWithImages, honeypot, images } from './form';
import { t } from './messages';
import type { View } from './panel';
import { votes } from './votes';

export type Subject = Pick<Schemas['SimilarDto'], 'type' | 'id'>;
type Comment = Schemas['PublicCommentDto'];

const MAX_COMMENTS = 100;

/** An idea or an item, with its votes, its comments and the button that follows it. */
export function discussionView(context: Context, { type, id }: Subject, back: View): View {
  const { api, project } = context;
  const path = `/${type}s/${id}`;

  const comment = ({
    is_team,
    is_own,
    is_pinned,
    author_name,
    status,
    created_at,
    body,
    attachments,
  }: Comment) => {
    const marks = [
      is_team && t('comment.team'),
      is_pinned && t('comment.pinned'),
      status === 'pending' && t('status.pending'),
    ];
    const author = h('strong', {}, is_own ? t('common.you') : (author_name ?? t('common.anonymous')));
    const facts = h(
      'p',
      { class: 'facts' },
      author,
      ...marks.map((mark) => mark && h('span', { class: 'tag' }, mark)),
      day(created_at),
    );
    return h(
      'div',
      { class: is_team ? 'message admin' : 'message' },
      facts,
      h('p', { dir: 'auto' }, body),
      ...images(api, attachments),
    );
  };

  return async (navigation) => {
    const hasComments = project.comments !== 'off';
    const [subject, comments] = await Promise.all([
      api.get<Schemas['PublicIdeaDto'] | Schemas['PublicItemDto']>(path),
      hasComments ? api.get<Comment[]>(`${path}/comments?limit=${MAX_COMMENTS}`) : [],
    ]);
    const isIdea = 'title' in subject;
    const title = isIdea ? subject.title : subject.feature_name;
    const text = h(
      'div',
      {},
      h('h3', { dir: 'auto' }, link(subject.url, title)),
      isIdea && subject.status === 'pending' && h('span', { class: 'tag' }, t('status.pending')),
      h(
        'p',
        { class: 'typed', dir: 'auto' },
        isIdea ? subject.description : subject.user_friendly_description,
      ),
      ...images(api, isIdea ? subject.attachments : []),
    );

    let following = false;
    const follow = h('button', {
      click: actionHandler(
        () => text,
        async () => showFollowing(await api.post(`${path}/follow`, { following: !following })),
      ),
    });
    function showFollowing(state: Schemas['FollowingDto']): void {
      following = state.following;
      follow.textContent = t(following ? 'follow.stop' : 'follow.start');
    }
    // Voting and commenting follow it too.
    const readFollowing = async () => showFollowing(await api.get(`${path}/follow`));
    const updateFollowing = () => void readFollowing().catch(() => undefined);
    await readFollowing();

    const log = h('div', { class: 'log', role: 'log' }, ...comments.map(comment));
    const body = h('textarea', { name: 'body', maxlength: '5000', rows: '2', required: '' });
    const reply = formWithImages(
      context,
      t('comment.post'),
      [field(t('comment.yours'), body), honeypot()],
      async (values) => {
        log.append(comment(await api.post(`${path}/comments`, values)));
        updateFollowing();
      },
    );
    return [
      backButton(t('common.back'), () => navigation.go(back)),
      h(
        'article',
        { class: 'item' },
        votes(
          api,
          `/${type === 'idea' ? 'ideas' : 'roadmap'}/${id}/vote`,
          title,
          subject,
          text,
          updateFollowing,
        ),
        text,
      ),
      follow,
      ...(hasComments
        ? [log, ...(comments.length === MAX_COMMENTS ? [link(subject.url, t('common.showAll'))] : []), reply]
        : []),
    ];
  };
}
