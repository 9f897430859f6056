import { abbreviate } from '../../format/text/characters.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import type { ShownNotification } from './shown-notification.js';

const QUOTED_CHARACTERS = 1_000;

/** Of several changes to one thing's status, only the newest is still news. That it is completed is none beside its changelog entry. */
export async function onlyNews(
  db: Tx,
  { teamId }: SiteRef,
  newestFirst: ShownNotification[],
): Promise<ShownNotification[]> {
  const latest = new Map(
    newestFirst.toReversed().map((shown) => [shown.type === 'status' ? shown.path : shown.id, shown]),
  );
  const entryIds = newestFirst.flatMap(({ entryId }) => entryId ?? []);
  const entries =
    entryIds.length > 0
      ? await db.changelogEntry.findMany({
          where: { teamId, id: { in: entryIds } },
          select: { itemId: true },
        })
      : [];
  return [...latest.values()].filter(
    ({ status, subject }) => status !== 'completed' || !entries.some(({ itemId }) => itemId === subject?.id),
  );
}

/** The start of the reply, the comment or the entry's summary. */
export async function quotedTextOf(tx: Tx, site: SiteRef, shown: ShownNotification): Promise<string> {
  return abbreviate(await wholeTextOf(tx, site, shown), QUOTED_CHARACTERS);
}

async function wholeTextOf(
  tx: Tx,
  { teamId }: SiteRef,
  { messageId, commentId, entryId }: ShownNotification,
): Promise<string> {
  if (messageId)
    return (await tx.feedbackMessage.findFirst({ where: { teamId, id: messageId } }))?.message ?? '';
  if (commentId) return (await tx.comment.findFirst({ where: { teamId, id: commentId } }))?.body ?? '';
  return (
    (entryId &&
      (await tx.changelogEntry.findFirst({ where: { teamId, id: entryId }, select: { summary: true } }))
        ?.summary) ??
    ''
  );
}
