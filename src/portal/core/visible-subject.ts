import { findIdea, type Idea } from '../../ideas/idea.js';
import { ideaSubject, itemSubject, type Subject, targetOf } from '../../ideas/subject.js';
import { idOrNobody, type Person } from '../../people/person.js';
import type { Tx } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import type { PortalState } from './portal-state.service.js';
import { visibleItem, type VisibleItems } from './visible-items.service.js';
import type { Visit } from './visit.js';

export const noSuchIdea = (): Problem => new Problem(404, 'not_found', 'Idea not found');

/** An idea that waits for approval, or was declined without one, is seen only by its author. */
export const isIdeaVisible = (
  portal: PortalState,
  idea: Pick<Idea, 'status' | 'isPublic' | 'personId'>,
  person: Person | null,
): boolean =>
  portal.ideas !== 'off' &&
  (idea.isPublic || (['pending', 'declined'].includes(idea.status) && idea.personId === idOrNobody(person)));

/** What a request's id stands for, which for a merged idea is its target. It throws unless the visit may see that. */
export async function findVisibleSubject(
  db: Tx,
  visit: Visit,
  items: VisibleItems,
  { kind, id }: Subject,
): Promise<Subject> {
  if (kind === 'item') return itemSubject(visibleItem(items, id).id);
  const idea = await findIdea(db, visit.portal, id);
  if (idea?.status === 'merged') return findVisibleSubject(db, visit, items, targetOf(idea));
  if (!idea || !isIdeaVisible(visit.portal, idea, visit.person)) throw noSuchIdea();
  return ideaSubject(idea.id);
}

/** Below a portal's page, and below its public API. */
export const pathOf = ({ kind, id }: Subject): string => `/${kind}s/${id}`;
