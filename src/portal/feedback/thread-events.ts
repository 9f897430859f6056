import { sha256 } from '../../platform/hash.js';
import type { PublicThreadDto } from './public-feedback.dto.js';

export interface ThreadEvent {
  type:
    | 'connected'
    | 'new_comment'
    | 'comment_edited'
    | 'comment_deleted'
    | 'assignee_changed'
    | 'labels_changed'
    | 'state_update'
    | 'issue_deleted';
  data?: object;
  /** What a client sends back as Last-Event-ID: how many messages it has seen, deleted ones included. */
  id?: number;
}

export type ThreadHistory = PublicThreadDto & { deletedIds: string[] };

/** What a client knows of a thread. */
export interface ThreadPosition {
  /** For each message, how it last changed. */
  revisions: string[];
  status: PublicThreadDto['status'];
  isOpen: boolean;
  assigneeName: string | null;
}

const UNCHANGED = '';
const DELETED = 'deleted';

export const positionOf = ({
  messages,
  deletedIds,
  status,
  is_open,
  assignee_name,
}: ThreadHistory): ThreadPosition => ({
  revisions: messages.map(({ id, edited_at, message }) =>
    deletedIds.includes(id) ? DELETED : edited_at ? sha256(message) : UNCHANGED,
  ),
  status,
  isOpen: is_open,
  assigneeName: assignee_name,
});

/** A client that comes back may have missed any edit or deletion, so it is told of them all again. */
export function resumeAt(position: ThreadPosition, messagesSeen: number): ThreadPosition {
  return { ...position, revisions: position.revisions.slice(0, messagesSeen).map(() => UNCHANGED) };
}

export function eventsSince(seen: ThreadPosition, thread: ThreadHistory): ThreadEvent[] {
  const { messages, status, is_open, assignee_name } = thread;
  const { revisions } = positionOf(thread);
  const events = messages.flatMap((data, index): ThreadEvent[] => {
    const before = seen.revisions[index];
    const now = revisions[index];
    if (before === now) return [];
    if (before === undefined) return now === DELETED ? [] : [{ type: 'new_comment', data, id: index + 1 }];
    return [
      now === DELETED ? { type: 'comment_deleted', data: { id: data.id } } : { type: 'comment_edited', data },
    ];
  });
  if (assignee_name !== seen.assigneeName) events.push({ type: 'assignee_changed', data: { assignee_name } });
  if (status !== seen.status) events.push({ type: 'labels_changed', data: { status } });
  if (is_open !== seen.isOpen)
    events.push({ type: 'state_update', data: { state: is_open ? 'open' : 'closed', status } });
  return events;
}

/** JSON holds no line break, so a message cannot pose as an event. */
export function formatEvent({ id, ...event }: ThreadEvent, now: Date): string {
  return `${id === undefined ? '' : `id: ${id}\n`}data: ${JSON.stringify({ ...event, created_at: now })}\n\n`;
}
