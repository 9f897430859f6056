import type { PublicThreadDto } from './public-feedback.dto.js';

export interface ThreadEvent {
  type: 'connected' | 'new_comment' | 'labels_changed' | 'state_update' | 'issue_deleted';
  data?: object;
  /** What a client sends back as Last-Event-ID: how many messages it has seen. */
  id?: number;
}

/** What a client knows of a thread. */
export interface ThreadPosition {
  messages: number;
  status: PublicThreadDto['status'];
  isOpen: boolean;
}

export const positionOf = ({ messages, status, is_open }: PublicThreadDto): ThreadPosition => ({
  messages: messages.length,
  status,
  isOpen: is_open,
});

export function eventsSince(
  seen: ThreadPosition,
  { messages, status, is_open }: PublicThreadDto,
): ThreadEvent[] {
  const events = messages
    .map((data, index): ThreadEvent => ({ type: 'new_comment', data, id: index + 1 }))
    .slice(seen.messages);
  if (status !== seen.status) events.push({ type: 'labels_changed', data: { status } });
  if (is_open !== seen.isOpen)
    events.push({ type: 'state_update', data: { state: is_open ? 'open' : 'closed', status } });
  return events;
}

/** JSON holds no line break, so a message cannot pose as an event. */
export function formatEvent({ id, ...event }: ThreadEvent, now: Date): string {
  return `${id === undefined ? '' : `id: ${id}\n`}data: ${JSON.stringify({ ...event, created_at: now })}\n\n`;
}
