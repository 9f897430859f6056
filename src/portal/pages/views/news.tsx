import type { EntrySummary } from '../../changelog/public-entry.dto.js';
import type { NotificationsDto } from '../../notifications/notification.dto.js';
import { Day, Empty, Pager, Prose } from './parts.js';

/** An entry without `content` is shown by its summary. */
type ShownEntry = EntrySummary & { content?: string };

export function Changelog({
  home,
  entries,
  page,
  hasMore,
}: {
  home: string;
  entries: ShownEntry[];
  page: number;
  hasMore: boolean;
}) {
  if (entries.length === 0 && page === 1) return <Empty>Nothing has been announced yet.</Empty>;
  return (
    <>
      {entries.map((entry) => (
        <Entry entry={entry} link={`${home}/changelog/${entry.id}`} />
      ))}
      <Pager page={page} hasMore={hasMore} linkTo={(other) => `${home}/changelog?page=${other}`} />
    </>
  );
}

/** Without a `link` it is on its own page, whose heading is its title. */
export function Entry({ entry, link }: { entry: ShownEntry; link?: string }) {
  return (
    <article class={entry.is_highlight ? 'sheet highlight' : 'sheet'}>
      <p class="facts">
        <Day at={entry.published_at} />
        {[entry.type, entry.category, entry.version].map((word) => word && <span class="tag">{word}</span>)}
      </p>
      {link && (
        <h2 dir="auto">
          <a href={link}>{entry.title}</a>
        </h2>
      )}
      {entry.summary && <p dir="auto">{entry.summary}</p>}
      {entry.content && <Prose html={entry.content} />}
      {entry.content === undefined && <a href={link}>Read the whole entry</a>}
    </article>
  );
}

export function Notifications({ home, inbox }: { home: string; inbox: NotificationsDto | null }) {
  if (!inbox?.notifications.length) return <Empty>Vote or send feedback, and news of it appears here.</Empty>;
  return (
    <>
      <ul class="sheet rows">
        {inbox.notifications.map(({ type, metadata, title, message, read_at, created_at }) => (
          <li>
            <span>
              <a href={`${home}/${type}/${metadata.changelog_id ?? metadata.feedback_id}`}>{title}</a>{' '}
              {!read_at && <span class="tag">New</span>}
              <small>{message}</small>
            </span>
            <Day at={created_at} />
          </li>
        ))}
      </ul>
      {inbox.unreadCount > 0 && (
        <form method="post" action={`${home}/notifications/read`}>
          <button>Mark all as read</button>
        </form>
      )}
    </>
  );
}
