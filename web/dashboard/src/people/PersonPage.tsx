import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { Timeline } from '../analytics/AppUsers';
import { api, ApiError, call, S, type Schemas, type Site, urlOf } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { PersonMessages } from '../messages/PersonMessages';
import { CHANNEL_NAMES, type ChannelKind } from '../messages/messaging';
import { useSitePath } from '../sites/queries';
import { choiceOf } from '../ui/Picker';
import { Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { FactList } from '../ui/facts';
import type { Values } from '../ui/forms';
import { NotFound, Page, Panel } from '../ui/layout';
import { Empty, ErrorMessage, Notice, PagedResult, QueryResult } from '../ui/states';
import { PersonTags } from './PeoplePage';
import { PersonDialog } from './PersonDialog';
import { PersonPicker } from './PersonPicker';
import { type Person, personName, personPath, subjectPath } from './names';

const PERSON = `${S}/people/{id}` as const;

type Activity = Schemas['ActivityDto'];

const ACTIVITY_NAMES: Record<string, string> = {
  up: 'Voted up',
  down: 'Voted down',
  following: 'Followed',
  stopped: 'Stopped following',
  idea: 'Proposed',
  comment: 'Commented on',
  feedback: 'Sent feedback',
  message: 'Wrote in',
  reply: 'Was answered in',
  upload: 'Uploaded',
  subscription: 'Subscribed to the weekly email',
  view: 'Viewed',
  dismissal: 'Dismissed',
  device: 'Subscribed',
  topic: 'Chose a topic',
  delivery: 'Was sent a message',
  submission: 'Sent a form',
};

export function PersonPage({ site, id }: { site: Site; id: string }) {
  const path = { ...useSitePath(site), id };
  const person = useQuery({
    queryKey: [path, 'person'],
    queryFn: () => call(api.GET(PERSON, { params: { path } })),
  });
  if (person.error instanceof ApiError && person.error.status === 404)
    return <NotFound title="Person not found" />;
  return <QueryResult query={person}>{(loaded) => <Details site={site} person={loaded} />}</QueryResult>;
}

function Details({ site, person }: { site: Site; person: Person }) {
  const [, navigate] = useLocation();
  const [isEditing, setEditing] = useState(false);
  const path = { ...useSitePath(site), id: person.id };
  const params = { path };
  const list = `/people?site=${site.slug}`;
  const block = useAction(() => call(api.PATCH(PERSON, { params, body: { blocked: !person.blocked } })));
  const activity = usePaged([path, 'activity'], (cursor) =>
    call(api.GET(`${PERSON}/activity`, { params: { path, query: { cursor } } })),
  );

  async function merge(values: Values): Promise<void> {
    const { id } = await call(api.POST(`${PERSON}/merge`, { params, body: { personId: choiceOf(values) } }));
    navigate(personPath(site.slug, id));
  }

  const actions = (
    <>
      <a className="button" href={urlOf(`${PERSON}/export`, path)}>
        Export
      </a>
      <Confirm label="Merge" question="Merge into which person?" action={merge}>
        <p>That person gets all that this one did. It cannot be undone.</p>
        <PersonPicker path={path} except={person.id} />
      </Confirm>
      <button onClick={() => block.mutate()}>{person.blocked ? 'Unblock' : 'Block'}</button>
      <Confirm
        label="Erase"
        question="Erase this person?"
        action={() => call(api.DELETE(PERSON, { params })).then(() => navigate(list))}
      >
        <p>
          Their votes, comments, feedback, images and events are deleted for good. An idea that others have
          joined keeps only its title.
        </p>
      </Confirm>
      <button className="primary" onClick={() => setEditing(true)}>
        Edit
      </button>
    </>
  );
  const mail = !person.emailVerified
    ? 'None, until the address is proved'
    : person.receivesMail
      ? 'Yes'
      : 'Unsubscribed';
  return (
    <Page title={personName(person)} above={<Link href={list}>People of {site.name}</Link>} actions={actions}>
      <ErrorMessage error={block.error} />
      {person.blocked && (
        <Notice tone="warn">This person is blocked. They cannot vote or post, and get no messages.</Notice>
      )}
      <div className="with-aside">
        <Panel title="Activity">
          <PagedResult
            query={activity}
            empty={<Empty title="Nothing yet">Their votes, ideas, comments and feedback appear here.</Empty>}
          >
            {(rows) => (
              <ul className="feed">
                {rows.map((row) => (
                  <ActivityRow key={row.type + row.id} site={site} activity={row} />
                ))}
              </ul>
            )}
          </PagedResult>
        </Panel>
        <div className="stack">
          <FactList
            facts={{
              Email: person.email,
              'Gets mail': person.email && mail,
              'User id': person.externalId,
              Language:
                person.language && new Intl.DisplayNames('en', { type: 'language' }).of(person.language),
              Tags: person.tags.length > 0 && <PersonTags site={site} tags={person.tags} />,
              Since: <Time at={person.createdAt} />,
            }}
          />
          {Object.keys(person.properties).length > 0 && (
            <FactList
              facts={Object.fromEntries(
                Object.entries(person.properties).map(([name, value]) => [name, String(value)]),
              )}
            />
          )}
        </div>
      </div>
      {person.externalId && <Timeline site={site} userId={person.externalId} />}
      <PersonMessages site={site} id={person.id} />
      {isEditing && <PersonDialog path={path} person={person} onClose={() => setEditing(false)} />}
    </Page>
  );
}

function ActivityRow({ site, activity }: { site: Site; activity: Activity }) {
  const { type, title, text, feedbackId, ideaId, itemId, createdAt } = activity;
  const isChoice = type === 'vote' || type === 'follow';
  return (
    <li>
      <div className="stack tight">
        <span>
          {ACTIVITY_NAMES[isChoice ? (text ?? '') : type]}{' '}
          {(feedbackId ?? ideaId ?? itemId) ? (
            <Link href={subjectPath(site.id, activity)}>{title || 'an erased idea'}</Link>
          ) : (
            title
          )}
        </span>
        {!isChoice && text && (
          <p className="excerpt">{type === 'device' ? CHANNEL_NAMES[text as ChannelKind] : text}</p>
        )}
      </div>
      <Time at={createdAt} />
    </li>
  );
}
