import { useState } from 'react';
import { api, call, S, type Item, type Schemas, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { EntryDialog, EntryTitle } from '../changelog/EntryDialog';
import { Author } from '../people/names';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Time } from '../ui/badges';
import { STATUS_NAMES } from '../ui/format';
import { Panel } from '../ui/layout';
import { PagedResult } from '../ui/states';
import type { ItemPath } from './queries';

const SENT_BY = {
  pending: 'waiting to be sent',
  mail: 'by email',
  device: 'on a device',
  portal: 'on the portal only',
};

export function ItemChangelog({ site, item }: { site: Site; item: Item }) {
  const path = useSitePath(site);
  const mayWrite = useTeam().can('changelog:write');
  const [editing, setEditing] = useState<{ entry?: Schemas['EntryDto'] }>();
  const entries = usePaged([path, 'changelog', item.id], (cursor) =>
    call(
      api.GET(`${S}/changelog-entries`, { params: { path, query: { itemId: item.id, cursor, limit: 5 } } }),
    ),
  );
  return (
    <Panel
      title="Changelog entry"
      actions={
        mayWrite && entries.data?.length === 0 && <button onClick={() => setEditing({})}>Write one</button>
      }
    >
      <PagedResult
        query={entries}
        empty={<p className="muted">None yet. Publishing one tells the people who asked and voted.</p>}
      >
        {(rows) => (
          <ul className="feed">
            {rows.map((entry) => (
              <li key={entry.id}>
                <div>
                  <EntryTitle entry={entry} />
                  <small>{entry.summary}</small>
                </div>
                {entry.publishedAt && <Time at={entry.publishedAt} />}
                {mayWrite && <button onClick={() => setEditing({ entry })}>Edit the entry</button>}
              </li>
            ))}
          </ul>
        )}
      </PagedResult>
      {editing && (
        <EntryDialog site={site} entry={editing.entry} item={item} onClose={() => setEditing(undefined)} />
      )}
    </Panel>
  );
}

export function WhoWasTold({ site, path }: { site: Site; path: ItemPath }) {
  const told = usePaged([path, 'notifications'], (cursor) =>
    call(
      api.GET(`${S}/roadmap-items/{id}/notifications`, { params: { path, query: { cursor, limit: 10 } } }),
    ),
  );
  return (
    <Panel title="Who was told">
      <PagedResult
        query={told}
        empty={
          <p className="muted">
            Nobody yet. Its followers are told when its status changes, and when its changelog entry is
            published.
          </p>
        }
      >
        {(rows) => (
          <ul className="feed">
            {rows.map(({ id, person, status, sentBy, error, readAt, createdAt }) => (
              <li key={id}>
                <div>
                  <Author site={site.slug} author={person} />
                  <small>
                    {status ? `Moved to ${STATUS_NAMES[status]}` : 'Changelog entry'} ·{' '}
                    {error ? 'on the portal' : SENT_BY[sentBy]}
                    {readAt && ' · read'}
                  </small>
                  {error && <small className="error">{error}</small>}
                </div>
                <Time at={createdAt} />
              </li>
            ))}
          </ul>
        )}
      </PagedResult>
    </Panel>
  );
}
