import { invalidField } from '../../platform/http/problem.js';

export const ENTRY_STATUSES = ['draft', 'scheduled', 'published'] as const;
export type EntryStatus = (typeof ENTRY_STATUSES)[number];

/** Only the time is stored, so a scheduled entry appears on time even while no worker runs. */
export function statusOf(publishedAt: Date | null, now: Date): EntryStatus {
  return publishedAt === null ? 'draft' : publishedAt > now ? 'scheduled' : 'published';
}

export const withStatus = (status: EntryStatus, now: Date) => ({
  publishedAt: { draft: null, scheduled: { gt: now }, published: { lte: now } }[status],
});

const NEEDS = { draft: 'be left out', scheduled: 'be in the future', published: 'not be in the future' };

/** The time of publication that a request asks for, by its status, its time or both. */
export function resolvePublishedAt(
  { status, publishedAt }: { status?: EntryStatus; publishedAt?: Date | null },
  stored: Date | null,
  now: Date,
): Date | null {
  if (!status) return publishedAt === undefined ? stored : publishedAt;
  const implied = statusOf(stored, now) === status ? stored : status === 'published' ? now : null;
  const resolved = publishedAt ?? implied;
  if (statusOf(resolved, now) !== status)
    throw invalidField('publishedAt', `publishedAt must ${NEEDS[status]} for a ${status} entry`);
  return resolved;
}
