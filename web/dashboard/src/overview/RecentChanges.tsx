import { Link } from 'wouter';
import { api, call, type Schemas, type Status, T } from '../api/client';
import { usePaged } from '../api/queries';
import { itemPath } from '../planning/queries';
import { useTeam } from '../shell/team';
import { Panel } from '../ui/layout';
import { Time } from '../ui/badges';
import { Empty, PagedResult } from '../ui/states';
import { actorName, STATUS_NAMES } from '../ui/format';

function describeChange({ kind, changes }: Schemas['FeedEntryDto']): string {
  if (kind !== 'updated') return kind === 'created' ? 'added it' : `${kind} it`;
  const status = changes.find(({ field }) => field === 'status');
  if (status) return `moved it to ${STATUS_NAMES[status.to as Status]}`;
  return `changed its ${new Intl.ListFormat('en').format(changes.map(({ field }) => field.replace('sourceStatus', 'status word')))}`;
}

export function RecentChanges() {
  const { team, findSite } = useTeam();
  const changes = usePaged([team, 'changes'], (cursor) =>
    call(api.GET(`${T}/roadmap-changes`, { params: { path: { team }, query: { cursor, limit: 8 } } })),
  );
  return (
    <Panel title="Recent changes">
      <PagedResult
        query={changes}
        empty={
          <Empty title="Nothing has changed yet">Items that are added, moved or removed appear here.</Empty>
        }
      >
        {(entries) => (
          <ul className="feed">
            {entries.map((change) => (
              <li key={change.id}>
                <div>
                  <Link href={itemPath({ id: change.itemId, siteId: change.siteId })}>{change.title}</Link>
                  <small>
                    {findSite(change.siteId)?.name} · {actorName(change.actor)} {describeChange(change)}
                  </small>
                </div>
                <Time at={change.createdAt} />
              </li>
            ))}
          </ul>
        )}
      </PagedResult>
    </Panel>
  );
}
