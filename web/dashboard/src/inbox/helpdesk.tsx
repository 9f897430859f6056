import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, call, S, type Schemas } from '../api/client';
import { usePaged } from '../api/queries';
import { Badge } from '../ui/badges';
import type { Choices } from '../ui/forms';
import type { SitePath } from '../uploads/Attachments';
import { type Feedback, isOpen } from './feedback';

export type TicketType = Schemas['TicketTypeDto'];

export function useHelpdeskSettings(path: SitePath) {
  return useQuery({
    queryKey: [path, 'helpdesk'],
    queryFn: () => call(api.GET(`${S}/helpdesk`, { params: { path } })),
  });
}

export function useTicketTypes({ team, site }: SitePath) {
  const path = { team, site };
  return usePaged([path, 'ticket types'], (cursor) =>
    call(api.GET(`${S}/ticket-types`, { params: { path, query: { cursor, limit: 200 } } })),
  );
}

export function useSavedReplies({ team, site }: SitePath) {
  const path = { team, site };
  return usePaged([path, 'saved replies'], (cursor) =>
    call(api.GET(`${S}/saved-replies`, { params: { path, query: { cursor, limit: 200 } } })),
  );
}

/** The active types, and the one that a ticket already has. */
export const typeChoices = (types: TicketType[] = [], chosenId: string | null = null): Choices => [
  ['', 'No type'],
  ...types.filter(({ id, active }) => active || id === chosenId).map(({ id, name }) => [id, name] as const),
];

export function durationName(seconds: number | null): string {
  if (seconds === null) return '—';
  const minutes = Math.round(seconds / 60);
  if (seconds < 60) return `${seconds} s`;
  if (minutes < 120) return `${minutes} min`;
  return minutes < 48 * 60 ? `${Math.round(minutes / 6) / 10} h` : `${Math.round(minutes / 144) / 10} days`;
}

/** The next target of an open ticket. */
export function TargetBadge({ ticket: { status, firstResponse, resolution } }: { ticket: Feedback }) {
  const [now] = useState(Date.now);
  const [label, dueAt] =
    firstResponse.dueAt && !firstResponse.metAt
      ? ['Reply', firstResponse.dueAt]
      : ['Resolution', resolution.dueAt];
  if (!dueAt || !isOpen(status)) return null;
  const seconds = Math.round((Date.parse(dueAt) - now) / 1000);
  return seconds < 0 ? (
    <Badge tone="bad">{label} overdue</Badge>
  ) : (
    <Badge>
      {label} due in {durationName(seconds)}
    </Badge>
  );
}
