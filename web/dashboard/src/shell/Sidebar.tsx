import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { BASE_PATH } from '../api/base-path';
import type { Schemas } from '../api/client';
import { useAction } from '../api/queries';
import { COMMAND_KEY } from '../commands/shortcuts';
import { useUnread } from '../inbox/queries';
import logo from '../logo.svg';
import { Icon } from '../ui/Icon';
import { number } from '../ui/format';
import { Options } from '../ui/forms';
import { ErrorMessage } from '../ui/states';
import { useChosenSite, useFeatures, useSections, type Section } from './sections';
import { logOut } from './session';
import { useTeam } from './team';

export function Sidebar({ teams, onSearch }: { teams: Schemas['TeamDto'][]; onSearch: () => void }) {
  const { details, user } = useTeam();
  const [path, navigate] = useLocation();
  // On a phone the menu closes when a link has led elsewhere.
  const [openedAt, setOpenedAt] = useState<string>();
  if (openedAt !== undefined && openedAt !== path) setOpenedAt(undefined);
  const leaving = useAction(() => logOut());
  return (
    <header className={openedAt === undefined ? 'sidebar' : 'sidebar open'}>
      <div className="switcher">
        <img src={logo} alt="Copper" width={28} height={28} />
        <select
          aria-label="Team"
          value={details.slug}
          onChange={({ target }) =>
            navigate(`~${BASE_PATH}${target.value ? `/teams/${target.value}` : '/new-team'}`)
          }
        >
          <Options choices={[...teams.map(({ slug, name }) => [slug, name] as const), ['', 'New team…']]} />
        </select>
      </div>
      <button className="search" onClick={onSearch}>
        <Icon name="search" />
        <span>Search</span>
        <kbd aria-hidden="true">{COMMAND_KEY} K</kbd>
      </button>
      <button
        className="menu"
        aria-expanded={openedAt !== undefined}
        onClick={() => setOpenedAt(openedAt === undefined ? path : undefined)}
      >
        Menu
      </button>
      <Sections />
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

function Sections() {
  const { team } = useTeam();
  const [path] = useLocation();
  const features = useFeatures(team, useChosenSite()).data;
  const unread = useUnread(team).data?.unread;
  const sections = useSections();
  // The inbox is the whole team's, so something unread keeps it in view whichever site is chosen.
  const inUse = sections.filter(
    ({ feature, covers }) =>
      !feature || features?.[feature] || covers.test(path) || (feature === 'inbox' && unread),
  );
  const unused = sections.filter((section) => !inUse.includes(section));

  const toLink = ({ icon, label, href, covers, feature }: Section) => (
    <Link key={label} href={href} aria-current={covers.test(path) ? 'page' : undefined}>
      <Icon name={icon} />
      {label}
      {feature === 'inbox' && !!unread && (
        <span className="count">
          <span className="unseen">, unread: </span>
          {number(unread)}
        </span>
      )}
    </Link>
  );
  return (
    <nav aria-label="Sections">
      {[...new Set(inUse.map(({ group }) => group))].map((group) => (
        <div key={group}>
          {group && <small>{group}</small>}
          {inUse.filter((section) => section.group === group).map(toLink)}
        </div>
      ))}
      {unused.length > 0 && (
        <details>
          <summary>More features</summary>
          {unused.map(toLink)}
        </details>
      )}
    </nav>
  );
}
