import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { api, ApiError, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { Promote } from '../inbox/Promote';
import { useMarkRead } from '../inbox/queries';
import { Author, subjectPath } from '../people/names';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { FactList, TagLinks } from '../ui/facts';
import { number } from '../ui/format';
import type { Values } from '../ui/forms';
import { NotFound, Page } from '../ui/layout';
import { type Choice, choiceOf, Picker } from '../ui/Picker';
import { ErrorMessage, Notice, QueryResult } from '../ui/states';
import { Attachments } from '../uploads/Attachments';
import { Comments } from './Comments';
import { statusNameOf, type Idea } from './idea';
import { IdeaDialog } from './IdeaDialog';
import { MergedIdeas, Voters } from './Voters';

const IDEA = `${S}/ideas/{id}` as const;

export function IdeaPage({ site, id }: { site: Site; id: string }) {
  const path = { ...useSitePath(site), id };
  const idea = useQuery({
    queryKey: [path, 'idea'],
    queryFn: () => call(api.GET(IDEA, { params: { path } })),
  });
  useMarkRead(path, { ideaId: id }, idea.data?.version);
  if (idea.error instanceof ApiError && idea.error.status === 404) return <NotFound title="Idea not found" />;
  return <QueryResult query={idea}>{(loaded) => <Details site={site} idea={loaded} />}</QueryResult>;
}

function Details({ site, idea }: { site: Site; idea: Idea }) {
  const path = useSitePath(site);
  const isMerged = idea.status === 'merged';
  const list = `/ideas?site=${site.slug}`;
  const subject = { ideaId: idea.id };
  return (
    <Page
      title={idea.title || 'Erased'}
      above={<Link href={list}>Ideas of {site.name}</Link>}
      actions={useTeam().can('ideas:write') && <Actions site={site} idea={idea} />}
    >
      {isMerged && (
        <Notice tone="info">
          <span>This idea has been merged. Its votes and comments have moved along.</span>
          <Link
            href={subjectPath(site.slug, { ideaId: idea.mergedIntoIdeaId, itemId: idea.mergedIntoItemId })}
          >
            Open the {idea.mergedIntoItemId ? 'item' : 'other idea'}
          </Link>
        </Notice>
      )}
      <div className="with-aside">
        <div className="stack">
          <div className="panel">
            <p className={idea.description ? 'typed' : 'muted'}>
              {idea.description || 'No details were given.'}
            </p>
            <Attachments path={path} of={idea.attachments} />
          </div>
          {!isMerged && <Comments site={site} subject={subject} />}
        </div>
        <div className="stack">
          <FactList
            facts={{
              Status: statusNameOf(idea),
              Votes: !isMerged && `${number(idea.upvotes)} up, ${number(idea.downvotes)} down`,
              Author: idea.author && <Author site={site.slug} author={idea.author} />,
              Tags: idea.tags.length > 0 && <TagLinks tags={idea.tags} path={list} />,
              Proposed: <Time at={idea.createdAt} />,
            }}
          />
          {!isMerged && <Voters site={site} subject={subject} />}
          <MergedIdeas site={site} id={idea.id} />
        </div>
      </div>
    </Page>
  );
}

function Actions({ site, idea }: { site: Site; idea: Idea }) {
  const { can } = useTeam();
  const [, navigate] = useLocation();
  const [isEditing, setEditing] = useState(false);
  const sitePath = useSitePath(site);
  const params = { path: { ...sitePath, id: idea.id } };
  // With the version, a text that its author has changed meanwhile is not approved unseen.
  const setStatus = useAction((status: Schemas['UpdateIdeaDto']['status']) =>
    call(api.PATCH(IDEA, { params: { ...params, header: ifMatch(idea) }, body: { status } })),
  );

  async function searchTargets(q: string): Promise<Choice[]> {
    const query = { params: { path: sitePath, query: { q, limit: 6 } } };
    const [ideas, items] = await Promise.all([
      call(api.GET(`${S}/ideas`, query)),
      call(api.GET(`${S}/portal/items`, query)),
    ]);
    return [
      ...items.data.map(({ id, title, hiddenBy }) => ({
        id: `itemId:${id}`,
        label: title,
        note: hiddenBy ? 'Hidden item' : 'Item',
      })),
      ...ideas.data
        .filter(({ id }) => id !== idea.id)
        .map(({ id, title }) => ({ id: `ideaId:${id}`, label: title, note: 'Idea' })),
    ];
  }

  function merge(values: Values): Promise<unknown> {
    const [field = '', id] = choiceOf(values).split(':');
    return call(api.POST(`${IDEA}/merge`, { params, body: { [field]: id } }));
  }

  return (
    <>
      <ErrorMessage error={setStatus.error} />
      {idea.status !== 'merged' && (
        <>
          {idea.status !== 'open' && (
            <button className="primary" onClick={() => setStatus.mutate('open')}>
              {idea.isPublic ? 'Reopen' : 'Approve'}
            </button>
          )}
          {can('roadmap:write') && (
            <Promote
              title={idea.title}
              text={idea.description}
              isPrivate={!idea.isPublic}
              create={(body) => call(api.POST(`${IDEA}/roadmap-item`, { params, body }))}
            />
          )}
          <Confirm isMild label="Merge" question="Merge into which idea or item?" action={merge}>
            <p>
              Votes, followers and comments move there, and links to this idea lead there. It cannot be
              undone.{!idea.isPublic && ' Its comments are not public, so they will wait for approval there.'}
            </p>
            <Picker
              label="Search ideas and items"
              queryKey={[idea.id, 'merge targets']}
              search={searchTargets}
            />
          </Confirm>
          {['open', 'pending'].includes(idea.status) && (
            <button onClick={() => setStatus.mutate('declined')}>Decline</button>
          )}
          {idea.status !== 'spam' && <button onClick={() => setStatus.mutate('spam')}>Mark as spam</button>}
          <button onClick={() => setEditing(true)}>Edit</button>
        </>
      )}
      <Confirm
        label="Delete"
        question="Delete this idea?"
        action={() => call(api.DELETE(IDEA, { params })).then(() => navigate(`/ideas?site=${site.slug}`))}
      >
        <p>Its votes and comments go with it, and its links stop working.</p>
      </Confirm>
      {isEditing && <IdeaDialog path={sitePath} idea={idea} onClose={() => setEditing(false)} />}
    </>
  );
}
