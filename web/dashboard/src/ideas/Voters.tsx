import { Link } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { personName, personPath, subjectPath } from '../people/names';
import { PersonPicker } from '../people/PersonPicker';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Badge } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { Panel } from '../ui/layout';
import { choiceOf } from '../ui/Picker';
import { PagedResult } from '../ui/states';
import type { Subject } from './Comments';

export function Voters(props: { site: Site; subject: Subject }) {
  return useTeam().can('people:read') && <VoterList {...props} />;
}

function VoterList({ site, subject }: { site: Site; subject: Subject }) {
  const isIdea = 'ideaId' in subject;
  const route = isIdea ? (`${S}/ideas/{id}/votes` as const) : (`${S}/roadmap-items/{id}/votes` as const);
  const path = { ...useSitePath(site), id: isIdea ? subject.ideaId : subject.itemId };
  const voters = usePaged([path, 'voters'], (cursor) =>
    call(api.GET(route, { params: { path, query: { cursor, limit: 10 } } })),
  );
  const record = (personId: string, type: 'up' | null) =>
    call(api.POST(route, { params: { path }, body: { personId, type } }));
  const add = (
    <Confirm
      isMild
      label="Add a vote"
      question="Vote on whose behalf?"
      action={async (values) => record(choiceOf(values), 'up')}
    >
      <PersonPicker path={path} />
      <Link href={`/people?site=${site.slug}`}>Someone new? Add them under People first.</Link>
    </Confirm>
  );
  return (
    <Panel title="Voters" actions={add}>
      <PagedResult
        query={voters}
        empty={<p className="muted">None yet. People vote on the portal, or you can add a vote for them.</p>}
      >
        {(rows) => (
          <ul className="feed">
            {rows.map(({ person, type }) => (
              <li key={person.id} className="moderation">
                <span>
                  <Link href={personPath(site.slug, person.id)}>{personName(person)}</Link>{' '}
                  {type === 'down' && <Badge>Against</Badge>}
                </span>
                <Confirm label="Remove" question="Remove this vote?" action={() => record(person.id, null)}>
                  <p>{personName(person)}</p>
                </Confirm>
              </li>
            ))}
          </ul>
        )}
      </PagedResult>
    </Panel>
  );
}

/** The ideas that were merged into an idea or an item, which keep the words of those who asked. */
export function useMergedIdeas(site: Site, id: string) {
  const path = useSitePath(site);
  return usePaged([path, 'merged ideas', id], (cursor) =>
    call(
      api.GET(`${S}/ideas`, { params: { path, query: { mergedInto: id, sort: 'new', cursor, limit: 10 } } }),
    ),
  );
}

export function MergedIdeas({ site, id }: { site: Site; id: string }) {
  const ideas = useMergedIdeas(site, id);
  if (!ideas.data?.length) return null;
  return (
    <Panel title="Merged ideas">
      <PagedResult query={ideas} empty={null}>
        {(rows) => (
          <ul className="feed">
            {rows.map((idea) => (
              <li key={idea.id}>
                <Link href={subjectPath(site.slug, { ideaId: idea.id })}>{idea.title || 'Erased'}</Link>
              </li>
            ))}
          </ul>
        )}
      </PagedResult>
    </Panel>
  );
}
