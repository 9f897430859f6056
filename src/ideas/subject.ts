import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { invalidField } from '../platform/http/problem.js';
import { checkItemsOfSite } from '../roadmap/items/site-items.js';
import { getIdea, type Idea } from './idea.js';

/** What can be voted for, commented on and followed. */
export interface Subject {
  kind: 'idea' | 'item';
  id: string;
}

export const ideaSubject = (id: string): Subject => ({ kind: 'idea', id });
export const itemSubject = (id: string): Subject => ({ kind: 'item', id });

/** For Prisma's `where` and `data`. */
export const subjectKey = ({ kind, id }: Subject) => (kind === 'idea' ? { ideaId: id } : { itemId: id });

export const subjectOf = ({ ideaId, itemId }: { ideaId: string | null; itemId: string | null }): Subject =>
  ideaId ? ideaSubject(ideaId) : itemSubject(itemId ?? '');

/** A merged idea stands for what it was merged into. Merges never form a chain, so one step is enough. */
export const targetOf = (idea: Pick<Idea, 'id' | 'mergedIntoIdeaId' | 'mergedIntoItemId'>): Subject =>
  idea.mergedIntoItemId ? itemSubject(idea.mergedIntoItemId) : ideaSubject(idea.mergedIntoIdeaId ?? idea.id);

/** Checks the ids that a request names, of which there must be exactly one. */
export async function findSubject(
  db: Tx,
  site: SiteRef,
  { ideaId, itemId }: { ideaId?: string; itemId?: string },
): Promise<Subject> {
  await checkItemsOfSite(db, site, itemId);
  const idea = ideaId && (await getIdea(db, site, ideaId));
  if (idea && !itemId) return targetOf(idea);
  if (itemId && !idea) return itemSubject(itemId);
  throw invalidField('ideaId', 'Give either ideaId or itemId');
}
