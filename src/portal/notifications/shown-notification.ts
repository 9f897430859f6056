import { ideaSubject, itemSubject, type Subject } from '../../ideas/subject.js';
import type { Person } from '../../people/person.js';
import type { Prisma, Row } from '../../platform/database/database.js';
import type { Translator } from '../../platform/i18n/translator.js';
import type { EntrySummary } from '../changelog/public-entry.dto.js';
import type { PortalState } from '../core/portal-state.service.js';
import type { VisibleItems } from '../core/visible-items.service.js';
import { isIdeaVisible, pathOf } from '../core/visible-subject.js';
import { statusName } from '../roadmap/public-change.js';
import type { NotificationDto } from './notification.dto.js';

/** A notification whose subject its person may see now. */
export interface ShownNotification extends Pick<
  Row.Notification,
  'id' | 'type' | 'entryId' | 'feedbackId' | 'messageId' | 'commentId' | 'status' | 'readAt' | 'createdAt'
> {
  title: string;
  /** The page that it is about, below the portal's own. */
  path: string;
  subject: Subject | null;
  /** It says that an idea has become, or joined, an item. */
  isPlanned: boolean;
}

const IDEA = {
  select: {
    id: true,
    title: true,
    status: true,
    isPublic: true,
    personId: true,
    mergedIntoIdeaId: true,
    mergedIntoItemId: true,
  },
} as const;
const IDEA_WITH_TARGET = { select: { ...IDEA.select, mergedIntoIdea: IDEA } } as const;

export const WITH_SUBJECTS = {
  feedback: { select: { title: true } },
  idea: IDEA_WITH_TARGET,
  comment: { select: { status: true, itemId: true, idea: IDEA_WITH_TARGET } },
} as const;

type Stored = Prisma.NotificationGetPayload<{ include: typeof WITH_SUBJECTS }>;

export interface PublicContent {
  portal: PortalState;
  items: VisibleItems;
  entries: Map<string, EntrySummary>;
}

/** Gives an empty list for a notification about something that has been hidden or withdrawn. */
export function toShown(
  content: PublicContent,
  person: Person | null,
  { feedback, idea, comment, ...row }: Stored,
): ShownNotification[] {
  const base = { ...row, subject: null, isPlanned: row.itemId !== null && idea !== null };
  if (feedback) return [{ ...base, title: feedback.title, path: `/feedback/${row.feedbackId}` }];
  if (row.entryId) {
    const entry = content.entries.get(row.entryId);
    return entry ? [{ ...base, title: entry.title, path: `/changelog/${entry.id}` }] : [];
  }
  if (comment && (comment.status !== 'published' || content.portal.comments === 'off')) return [];

  const named = comment?.idea ?? idea;
  const current = named?.mergedIntoIdea ?? named;
  const item = content.items.get(row.itemId ?? comment?.itemId ?? current?.mergedIntoItemId ?? '');
  if (item)
    return [
      { ...base, title: item.title, subject: itemSubject(item.id), path: pathOf(itemSubject(item.id)) },
    ];
  if (!current || !isIdeaVisible(content.portal, current, person)) return [];
  return [
    {
      ...base,
      title: current.title,
      subject: ideaSubject(current.id),
      path: pathOf(ideaSubject(current.id)),
    },
  ];
}

export function describeNotification(
  t: Translator,
  { name }: PortalState,
  { type, status, isPlanned }: ShownNotification,
): string {
  if (type === 'changelog') return t('notification.shipped');
  if (type !== 'status') return t('notification.replied', { name });
  return t(isPlanned ? 'notification.planned' : 'notification.status', {
    status: statusName(t, status ?? ''),
  });
}

export const toNotificationDto = (
  t: Translator,
  portal: PortalState,
  shown: ShownNotification,
): NotificationDto => ({
  id: shown.id,
  type: shown.type,
  title: shown.title,
  message: describeNotification(t, portal, shown),
  link: shown.type === 'feedback' ? null : portal.url + shown.path,
  metadata: {
    changelog_id: shown.entryId,
    feedback_id: shown.feedbackId,
    item_id: shown.subject?.kind === 'item' ? shown.subject.id : null,
    idea_id: shown.subject?.kind === 'idea' ? shown.subject.id : null,
  },
  read_at: shown.readAt,
  created_at: shown.createdAt,
});
