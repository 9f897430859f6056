import { Link, useLocation, useSearchParams } from 'wouter';
import { BASE_PATH } from '../api/base-path';
import type { Schemas } from '../api/client';
import { useAction } from '../api/queries';
import { useUnread } from '../inbox/queries';
import logo from '../logo.svg';
import { number } from '../ui/format';
import { Options } from '../ui/forms';
import { Icon, type IconName } from '../ui/Icon';
import { ErrorMessage } from '../ui/states';
import { logOut } from './session';

const SECTIONS: Array<{
  icon: IconName;
  label: string;
  href: string;
  covers: RegExp;
  keepsSite?: true;
  needs?: 'people:read' | 'messages:read';
}> = [
  { icon: 'overview', label: 'Overview', href: '/', covers: /^\/(?:$|new-site|sites\/[^/]+(?:\/connect)?$)/ },
  { icon: 'inbox', label: 'Inbox', href: '/inbox', covers: /^\/inbox/ },
  { icon: 'forms', label: 'Forms', href: '/forms', covers: /^(?:\/sites\/[^/]+)?\/forms/, keepsSite: true },
  { icon: 'ideas', label: 'Ideas', href: '/ideas', covers: /^(?:\/sites\/[^/]+)?\/ideas/, keepsSite: true },
  {
    icon: 'planning',
    label: 'Planning',
    href: '/planning',
    covers: /^\/planning|\/(?:items|import)\b/,
    keepsSite: true,
  },
  { icon: 'content', label: 'Content', href: '/content', covers: /^\/content/, keepsSite: true },
  { icon: 'sync', label: 'Sync', href: '/sync', covers: /^\/sync/, keepsSite: true },
  { icon: 'portal', label: 'Portal', href: '/portal', covers: /^\/portal/, keepsSite: true },
  {
    icon: 'messages',
    label: 'Messages',
    href: '/messages',
    covers: /^(?:\/sites\/[^/]+)?\/messages/,
    keepsSite: true,
    needs: 'messages:read',
  },
  {
    icon: 'analytics',
    label: 'Analytics',
    href: '/analytics',
    covers: /^\/analytics|^\/sites\/[^/]+\/(?:metrics|funnels|issues|app-users|questionnaires)\//,
    keepsSite: true,
  },
  {
    icon: 'people',
    label: 'People',
    href: '/people',
    covers: /^(?:\/sites\/[^/]+)?\/people/,
    keepsSite: true,
    needs: 'people:read',
  },
  { icon: 'settings', label: 'Settings', href: '/settings', covers: /^\/settings/ },
];

export function Sidebar({
  team,
  teams,
  user,
}: {
  team: Schemas['TeamDto'];
  teams: Schemas['TeamDto'][];
  user: Schemas['UserDto'];
}) {
  const [path, navigate] = useLocation();
  const site = useSearchParams()[0].get('site');
  const unread = useUnread(team.id).data?.unread;
  const sections = SECTIONS.filter(({ needs }) => !needs || team.permissions.includes(needs));
  const leaving = useAction(() => logOut());

  return (
    <header className="sidebar">
      <div className="switcher">
        <img src={logo} alt="Copper" width={28} height={28} />
        <select
          aria-label="Team"
          value={team.slug}
          onChange={({ target }) =>
            navigate(`~${BASE_PATH}${target.value ? `/teams/${target.value}` : '/new-team'}`)
          }
        >
          <Options choices={[...teams.map(({ slug, name }) => [slug, name] as const), ['', 'New team…']]} />
        </select>
      </div>
      <nav aria-label="Sections">
        {sections.map(({ icon, label, href, covers, keepsSite }) => (
          <Link
            key={href}
            href={keepsSite && site ? `${href}?site=${encodeURIComponent(site)}` : href}
            aria-current={covers.test(path) ? 'page' : undefined}
          >
            <Icon name={icon} />
            {label}
            {icon === 'inbox' && !!unread && (
              <span className="count">
                <span className="unseen">, unread: </span>
                {number(unread)}
              </span>
            )}
          </Link>
        ))}
      </nav>
      <div className="who">
        <Link href="/settings/account">{user.name ?? user.email}</Link>
        <button className="quiet" onClick={() => leaving.mutate()}>
          Log out
        </button>
        <ErrorMessage error={leaving.error} />
      </div>
    </header>
  );
}
