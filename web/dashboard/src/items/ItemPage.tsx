import { Link } from 'wouter';
import { ItemImpact } from '../analytics/ItemImpact';
import { api, ApiError, call, ifMatch, type ItemDetail, S, type Site } from '../api/client';
import { queryClient, useAction, usePaged } from '../api/queries';
import { Comments } from '../ideas/Comments';
import { MergedIdeas, Voters } from '../ideas/Voters';
import { itemPath } from '../planning/queries';
import { useTeam } from '../shell/team';
import { StaleNotice } from '../sync/SyncStatus';
import { PriorityBadge, Progress, StatusLabel, Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { FactList, TagLinks } from '../ui/facts';
import { actorName, dayName } from '../ui/format';
import { NotFound, Page, Panel } from '../ui/layout';
import { ErrorMessage, Notice, PagedResult, QueryResult } from '../ui/states';
import { Changes } from './Changes';
import { Markdown } from './Markdown';
import { type ItemPath, useItem } from './queries';

const ITEM = `${S}/roadmap-items/{id}`;

export function ItemPage({ site, id }: { site: Site; id: string }) {
  const { path, item } = useItem(site, id);
  if (item.error instanceof ApiError && item.error.status === 404) return <NotFound title="Item not found" />;
  return (
    <QueryResult query={item}>{(loaded) => <Details site={site} item={loaded} path={path} />}</QueryResult>
  );
}

function Details({ site, item, path }: { site: Site; item: ItemDetail; path: ItemPath }) {
  const mayWrite = useTeam().can('roadmap:write');
  const isEditable = mayWrite && item.source === 'manual' && !item.removedAt;
  const params = { path };
  const restore = useAction(() => call(api.POST(`${ITEM}/restore`, { params })));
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
          label="Take over"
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
      {isEditable && site.health !== 'manual' && (
        <Confirm
          label="Hand over"
          isMild
          question="Let the endpoint own this item?"
          action={() => call(api.POST(`${ITEM}/hand-over`, { params }))}
        >
          <p>
            It keeps its history, and follows the site from the next sync on. If the site does not send the
            slug {item.slug}, it is removed.
          </p>
          {item.private && <p>It stays private only if the site marks it so.</p>}
        </Confirm>
      )}
      {isEditable && (
        <Confirm
          label="Delete"
          question="Delete this item?"
          action={() => call(api.DELETE(ITEM, { params }))}
        >
          <p>You can restore it from the removed items.</p>
        </Confirm>
      )}
      {item.source === 'manual' && item.removedAt && (
        <button onClick={() => restore.mutate()}>Restore</button>
      )}
      {isEditable && (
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
      <ErrorMessage error={restore.error ?? tick.error} />
      {item.source === 'synced' && <StaleNotice site={site} />}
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
              onTick={isEditable ? (index, done) => tick.mutate({ index, done }) : undefined}
            />
          </div>
          <ItemImpact site={site} itemId={item.id} />
          <Comments site={site} subject={{ itemId: item.id }} />
          <History path={path} />
        </div>
        <div className="stack">
          <Facts item={item} site={site} />
          <Voters site={site} subject={{ itemId: item.id }} />
          <MergedIdeas site={site} id={item.id} />
        </div>
      </div>
    </Page>
  );
}

const withoutTicks = (description: string) => description.replace(/\[[xX]\]/g, '[ ]');

function Facts({ item, site }: { item: ItemDetail; site: Site }) {
  const facts = {
    Status: <StatusLabel status={item.status} />,
    Private: item.private && 'Only the team sees it.',
    'Written as': item.sourceStatus !== item.status && item.sourceStatus,
    Priority: item.priority && <PriorityBadge priority={item.priority} />,
    Phase: item.phase?.toString(),
    Date: item.date && dayName(item.date),
    Tasks: item.tasks.total > 0 && (
      <Progress done={item.tasks.completed} total={item.tasks.total} of="tasks done" />
    ),
    Tags: item.tags.length > 0 && <TagLinks tags={item.tags} path={`/planning?site=${site.slug}`} />,
    Upvotes: item.upstream?.upvotes?.toLocaleString(),
    'Imported votes': item.importedVotes?.toLocaleString(),
    ETA: item.upstream?.eta && dayName(item.upstream.eta),
    Category: item.upstream?.category,
    Link: item.upstream?.url && (
      <a href={item.upstream.url} rel="noreferrer">
        Open in Featurebase
      </a>
    ),
    Slug: <code>{item.slug}</code>,
    Source: item.source === 'synced' ? 'Synced. Edit it on the site.' : 'Manual',
    Updated: <Time at={item.updatedAt} />,
  };
  return <FactList facts={facts} />;
}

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
