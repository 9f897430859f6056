import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { PortalStatus } from '../portal/PortalStatus';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { OneSitePage } from '../sites/OneSitePage';
import { useSitePath } from '../sites/queries';
import { Records } from '../ui/Records';
import { Time } from '../ui/badges';
import { Filter } from '../ui/filters';
import { Empty, ErrorMessage, NoMatch } from '../ui/states';
import { ChangelogImport } from './ChangelogImport';
import { ENTRY_STATUS_NAMES, ENTRY_TYPE_NAMES, EntryDialog, EntryTitle, type Entry } from './EntryDialog';

export function ChangelogPage() {
  return (
    <OneSitePage title="Changelog" feature="changelog">
      {(site) => <Changelog site={site} />}
    </OneSitePage>
  );
}

function Changelog({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [{ status, open }, set] = useUrlState('status', 'open');
  const mayWrite = useTeam().can('changelog:write');
  const query = { status: status as Entry['status'] | undefined };
  const entries = usePaged([path, 'changelog', query], (cursor) =>
    call(api.GET(`${S}/changelog-entries`, { params: { path, query: { ...query, cursor } } })),
  );
  const opened = useQuery({
    queryKey: [path, 'changelog entry', open],
    queryFn: () =>
      call(api.GET(`${S}/changelog-entries/{id}`, { params: { path: { ...path, id: open ?? '' } } })),
    enabled: !!open && mayWrite,
  });
  return (
    <>
      <PortalStatus site={site} />
      <div className="filters">
        <Filter
          label="Status"
          any="Any status"
          choices={ENTRY_STATUS_NAMES}
          value={status}
          onChange={(value) => set({ status: value })}
        />
      </div>
      <ErrorMessage error={opened.error} />
      <Records
        title="Entries"
        noun="entry"
        query={entries}
        empty={
          status ? (
            <NoMatch />
          ) : (
            <Empty title="No entries yet">
              Write one, or import a CHANGELOG.md. When an item is completed, a draft for it appears here.
            </Empty>
          )
        }
        mayWrite={mayWrite}
        also={<ChangelogImport site={site} />}
        columns={[
          { heading: 'Entry', kind: 'main', cell: (entry) => <EntryTitle entry={entry} /> },
          { heading: 'Type', isMinor: true, cell: ({ type }) => ENTRY_TYPE_NAMES[type] },
          { heading: 'Published', isMinor: true, cell: ({ publishedAt }) => <Time at={publishedAt} /> },
        ]}
        editor={(entry, onClose) => <EntryDialog {...{ site, entry, onClose }} />}
        remove={({ id }) =>
          call(api.DELETE(`${S}/changelog-entries/{id}`, { params: { path: { ...path, id } } }))
        }
      />
      {opened.data && (
        <EntryDialog site={site} entry={opened.data} onClose={() => set({ open: '' }, { replace: true })} />
      )}
    </>
  );
}
