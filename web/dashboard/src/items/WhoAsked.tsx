import { Link } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useMergedIdeas } from '../ideas/Voters';
import { Author, subjectPath } from '../people/names';
import { useSitePath } from '../sites/queries';
import { Time } from '../ui/badges';
import { Panel } from '../ui/layout';
import { PagedResult } from '../ui/states';

/** The feedback that is tied to an item, and the ideas that were merged into it. */
export function WhoAsked({ site, itemId }: { site: Site; itemId: string }) {
  const path = useSitePath(site);
  const threads = usePaged([path, 'feedback of item', itemId], (cursor) =>
    call(api.GET(`${S}/feedback`, { params: { path, query: { itemId, cursor, limit: 5 } } })),
  );
  const ideas = useMergedIdeas(site, itemId);
  const nobody = ideas.data?.length === 0 && (
    <p className="muted">
      Nobody yet. Link feedback to this item in the{' '}
      <Link href={`/inbox/feedback?site=${site.slug}`}>inbox</Link>, or merge an{' '}
      <Link href={`/ideas?site=${site.slug}`}>idea</Link> into it.
    </p>
  );
  return (
    <Panel title="Who asked">
      <PagedResult query={ideas} empty={null}>
        {(rows) => (
          <ul className="feed">
            {rows.map(({ id, title, author, createdAt }) => (
              <li key={id}>
                <div>
                  <Link href={subjectPath(site.slug, { ideaId: id })}>{title || 'Erased'}</Link>
                  <small>
                    Idea
                    {author && (
                      <>
                        {' '}
                        from <Author site={site.slug} author={author} />
                      </>
                    )}
                  </small>
                </div>
                <Time at={createdAt} />
              </li>
            ))}
          </ul>
        )}
      </PagedResult>
      <PagedResult query={threads} empty={nobody}>
        {(rows) => (
          <ul className="feed">
            {rows.map(({ id, number, title, email, createdAt }) => (
              <li key={id}>
                <div>
                  <Link href={subjectPath(site.slug, { feedbackId: id })}>{title}</Link>
                  <small>
                    Feedback #{number}
                    {email && ` from ${email}`}
                  </small>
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
