import { Link } from 'wouter';
import type { Schemas } from '../api/client';
import { useTeam } from '../shell/team';

export type Person = Schemas['PersonDto'];

/** The end of the id tells anonymous visitors apart. Its start is only the time. */
export const personName = ({ id, name, email, externalId }: Person): string =>
  name ?? email ?? externalId ?? `Visitor ${id.slice(-4)}`;

export const authorName = (author: Schemas['AuthorDto'] | null): string =>
  author?.name ?? (author && !author.anonymous ? 'A user without a name' : 'A visitor');

export const personPath = (site: string, id: string): string => `/sites/${site}/people/${id}`;

export function Author({ site, author }: { site: string; author: Schemas['AuthorDto'] | null }) {
  const name = authorName(author);
  return useTeam().can('people:read') && author ? (
    <Link href={personPath(site, author.id)}>{name}</Link>
  ) : (
    name
  );
}

/** The page of the thread, the idea or the item that something is about. */
export function subjectPath(
  site: string,
  { feedbackId, ideaId, itemId }: Partial<Record<'feedbackId' | 'ideaId' | 'itemId', string | null>>,
): string {
  if (feedbackId) return `/inbox/feedback?open=${site}/${feedbackId}`;
  return ideaId ? `/sites/${site}/ideas/${ideaId}` : `/sites/${site}/items/${itemId}`;
}
