import { WITHOUT_SEARCH_COLUMNS } from '../people/person.js';
import { isUuid } from '../platform/access/reference.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Row, Tx } from '../platform/database/database.js';
import { toTrigramSearchColumns } from '../platform/database/folded-text.js';
import { rowKey, siteKey } from '../platform/database/sql.js';
import { orNotFound } from '../platform/http/problem.js';
import { nextVersion } from '../sites/audited-transaction.js';

export const MODERATION_STATUSES = ['pending', 'open', 'declined', 'spam'] as const;
export const IDEA_STATUSES = [...MODERATION_STATUSES, 'merged'] as const;
export type IdeaStatus = (typeof IDEA_STATUSES)[number];

export const PUBLIC_IDEA_STATUSES = ['open', 'declined'] as const;
/** Declining keeps an idea as public as it was, so only approving ever publishes one. */
export const isPublicAs = (status: IdeaStatus, wasPublic = false): boolean =>
  status === 'open' || (status === 'declined' && wasPublic);

export const IDEA_LIMITS = {
  titleCharacters: 200,
  descriptionCharacters: 5_000,
  tags: 20,
  tagCharacters: 100,
};

export type Idea = Omit<Row.Idea, keyof typeof WITHOUT_SEARCH_COLUMNS>;

export const findIdea = async (db: Tx, site: SiteRef, id: string): Promise<Idea | null> =>
  isUuid(id) ? db.idea.findFirst({ where: { ...siteKey(site), id }, omit: WITHOUT_SEARCH_COLUMNS }) : null;

export const getIdea = async (db: Tx, site: SiteRef, id: string): Promise<Idea> =>
  orNotFound(await findIdea(db, site, id), 'idea');

export type IdeaChanges = Partial<
  Pick<
    Idea,
    'title' | 'description' | 'status' | 'tags' | 'personId' | 'mergedIntoIdeaId' | 'mergedIntoItemId'
  >
>;

export function updateIdea(tx: Tx, before: Idea, changes: IdeaChanges, now: Date): Promise<Idea> {
  const { title = before.title, description = before.description, status = before.status } = changes;
  return tx.idea.update({
    where: rowKey(before),
    data: {
      ...changes,
      isPublic: isPublicAs(status, before.isPublic),
      ...toTrigramSearchColumns(title, description),
      ...nextVersion(now),
    },
    omit: WITHOUT_SEARCH_COLUMNS,
  });
}

/** Whether anyone but its author has voted for it or commented on it, or another idea has been merged into it. */
export async function hasOtherParticipants(tx: Tx, { id, teamId, personId }: Idea): Promise<boolean> {
  const byOthers = { teamId, ideaId: id, NOT: { personId: personId ?? undefined } };
  return (
    (await tx.ideaVote.findFirst({ where: byOthers })) !== null ||
    (await tx.comment.findFirst({ where: byOthers, select: { id: true } })) !== null ||
    (await tx.idea.findFirst({ where: { teamId, mergedIntoIdeaId: id }, select: { id: true } })) !== null
  );
}
