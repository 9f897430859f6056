import { Link, useLocation } from 'wouter';
import { ItemImpact } from '../analytics/ItemImpact';
import { api, ApiError, call, ifMatch, S, type ItemDetail, type Site } from '../api/client';
import { queryClient, useAction, usePaged } from '../api/queries';
import { useShortcuts } from '../commands/shortcuts';
import { Comments } from '../ideas/Comments';
import { Voters } from '../ideas/Voters';
import { isEditable, useEditedItem, useItemEdit } from '../planning/item-edits';
import { itemPath } from '../planning/queries';
import { useFeatures } from '../shell/sections';
import { useTeam } from '../shell/team';
import { StaleNotice } from '../sync/notices';
import { Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { actorName } from '../ui/format';
import { NotFound, Page, Panel } from '../ui/layout';
import { ErrorMessage, Notice, PagedResult, QueryResult } from '../ui/states';
import { ItemChangelog, WhoWasTold } from './Announced';
import { Changes } from './Changes';
import { ItemFacts } from './ItemFacts';
import { Markdown } from './Markdown';
import { Notes } from './Notes';
import { WhoAsked } from './WhoAsked';
import { useItem, type ItemPath } from './queries';

const ITEM = `${S}/roadmap-items/{id}`;

export function ItemPage({ site, id }: { site: Site; id: string }) {
  const { path, item } = useItem(site, id);
  if (item.error instanceof ApiError && item.error.status === 404) return <NotFound title="Item not found" />;
  return (
    <QueryResult query={item}>{(loaded) => <Details site={site} stored={loaded} path={path} />}</QueryResult>
  );
}

function Details({ site, stored, path }: { site: Site; stored: ItemDetail; path: ItemPath }) {
  const { team, can } = useTeam();
  const item = useEditedItem(stored);
  const edit = useItemEdit();
  const [, navigate] = useLocation();
  const features = useFeatures(team, site).data;
  const mayWrite = can('roadmap:write');
  const mayEdit = mayWrite && isEditable(item);
  useShortcuts({ e: mayEdit && (() => navigate(`${itemPath(item)}/edit`)) });
  const params = { path };

  const tick = useAction(
    async ({ index, done }: { index: number; done: boolean }) => {
      // A task is identified by its position, which someone else's edit may have changed.
      const { description, version } = await call(api.GET(ITEM, { params }));
      if (withoutTicks(description) !== withoutTicks(item.description)) {
        void queryClient.invalidateQueries();
        throw new Error('Someone has just edited this description. Check it, and tick the task again.');
      }
      return call(
        api.PATCH(`${ITEM}/tasks/{index}`, {
          params: { path: { ...path, index }, header: ifMatch({ version }) },
          body: { done },
        }),
      );
    },
    undefined,
    'ticks',
  );

  const actions = mayWrite && (
    <>
      {item.source === 'synced' && (
        <Confirm
          label="Take over editing"
          isMild
          question="Edit this item here from now on?"
          action={() => call(api.POST(`${ITEM}/take-over`, { params }))}
        >
          <p>
            It becomes a manual item, and syncs leave it alone. While the site still sends its slug, they
            report a conflict.
          </p>
        </Confirm>
      )}
      {mayEdit && site.health !== 'manual' && (
        <Confirm
          label="Hand over to the site"
          isMild
          question="Let the site's endpoint keep this item up to date?"
          action={() => call(api.POST(`${ITEM}/hand-over`, { params }))}
        >
          <p>
            It keeps its history, and follows the site from the next sync on. If the site does not send the
            slug {item.slug}, it is removed.
          </p>
          {item.private && <p>It stays private only if the site marks it so.</p>}
        </Confirm>
      )}
      {mayEdit && (
        <button className="risky" onClick={() => edit({ items: [item], action: 'delete' })}>
          Delete
        </button>
      )}
      {item.source === 'manual' && item.removedAt && (
        <button onClick={() => edit({ items: [item], action: 'restore' })}>Restore</button>
      )}
      {mayEdit && (
        <Link className="button primary" href={`${itemPath(item)}/edit`}>
          Edit
        </Link>
      )}
    </>
  );
  return (
    <Page
      title={item.title}
      above={<Link href={`/planning?site=${site.slug}`}>{site.name}</Link>}
      actions={actions}
    >
      <ErrorMessage error={tick.error} />
      {item.source === 'synced' && <StaleNotice site={site} module="roadmaps" />}
      {item.removedAt && (
        <Notice tone="warn">
          <span>
            This item was removed <Time at={item.removedAt} />.
          </span>
        </Notice>
      )}
      <div className="with-aside">
        <div className="stack">
          <div className="panel">
            {/* A failed tick redraws the boxes, so that none shows a state that was not saved. */}
            <Markdown
              key={tick.error ? tick.submittedAt : 0}
              html={item.descriptionHtml}
              onTick={mayEdit ? (index, done) => tick.mutate({ index, done }) : undefined}
            />
          </div>
          <Notes path={path} />
          {(features?.inbox || features?.ideas) && <WhoAsked site={site} itemId={item.id} />}

          <Comments site={site} subject={{ itemId: item.id }} />
          {features?.changelog && <ItemChangelog site={site} item={item} />}
          {features?.people && can('people:read') && <WhoWasTold site={site} path={path} />}
          <ItemImpact site={site} itemId={item.id} />
          <History path={path} />
        </div>
        <div className="stack aside">
          <ItemFacts item={item} site={site} />
          {(features?.people || features?.ideas) && <Voters site={site} subject={{ itemId: item.id }} />}
        </div>
      </div>
    </Page>
  );
}

const withoutTicks = (description: string) => description.replace(/\[[xX]\]/g, '[ ]');

function History({ path }: { path: ItemPath }) {
  const history = usePaged([path, 'history'], (cursor) =>
    call(api.GET(`${ITEM}/history`, { params: { path, query: { cursor, limit: 10 } } })),
  );
  return (
    <Panel title="History">
      <PagedResult query={history} empty={null}>
        {(entries) => (
          <ul className="feed">
            {entries.map(({ id, kind, actor, via, changes, createdAt }) => (
              <li key={id}>
                <div className="stack tight">
                  <strong>
                    {actorName(actor)} {kind} it{via === 'import' && ' by import'}
                  </strong>
                  {kind !== 'created' && <Changes changes={changes} />}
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
