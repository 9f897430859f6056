import type { EntrySummary } from '../../changelog/public-entry.dto.js';
import type { NotificationList } from '../../notifications/notifications.service.js';
import { describeNotification } from '../../notifications/shown-notification.js';
import { usePage, useTranslator } from '../layout/page-context.js';
import { Day, Empty, Pager, Prose } from './parts.js';

/** An entry without `content` is shown by its summary. */
type ShownEntry = EntrySummary & { content?: string };

export function Changelog({
  entries,
  page,
  hasMore,
}: {
  entries: ShownEntry[];
  page: number;
  hasMore: boolean;
}) {
  const { t, link } = usePage();
  if (entries.length === 0 && page === 1) return <Empty>{t('changelog.empty')}</Empty>;
  return (
    <>
      {entries.map((entry) => (
        <Entry entry={entry} link={link(`/changelog/${entry.id}`)} />
      ))}
      <Pager
        back={page > 1 && link(`/changelog?page=${page - 1}`)}
        more={hasMore && link(`/changelog?page=${page + 1}`)}
      />
    </>
  );
}

/** Without a `link` it is on its own page, whose heading is its title. `site` is for a page of several sites. */
export function Entry({ entry, link, site }: { entry: ShownEntry; link?: string; site?: string }) {
  const t = useTranslator();
  return (
    <article class={entry.is_highlight ? 'sheet highlight' : 'sheet'}>
      <p class="facts">
        {site && <strong>{site}</strong>}
        <Day at={entry.published_at} />
        {[t(`entry.${entry.type}`), entry.category, entry.version].map(
          (word) => word && <span class="tag">{word}</span>,
        )}
      </p>
      {link && (
        <h2 dir="auto">
          <a href={link}>{entry.title}</a>
        </h2>
      )}
      {entry.summary && <p dir="auto">{entry.summary}</p>}
      {entry.content && <Prose html={entry.content} />}
      {entry.content === undefined && <a href={link}>{t('changelog.readAll')}</a>}
    </article>
  );
}

export function Notifications({ inbox }: { inbox: NotificationList }) {
  const { t, link, portal } = usePage();
  if (inbox.notifications.length === 0) return <Empty>{t('notification.empty')}</Empty>;
  return (
    <>
      <ul class="sheet rows">
        {inbox.notifications.map((shown) => (
          <li>
            <span>
              <a href={link(shown.path)} dir="auto">
                {shown.title}
              </a>{' '}
              {!shown.readAt && <span class="tag">{t('common.new')}</span>}
              <small>{describeNotification(t, portal, shown)}</small>
            </span>
            <Day at={shown.createdAt} />
          </li>
        ))}
      </ul>
      {inbox.unreadCount > 0 && (
        <form method="post" action={link('/notifications/read')}>
          <button>{t('notification.markRead')}</button>
        </form>
      )}
    </>
  );
}
