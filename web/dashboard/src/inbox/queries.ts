import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { api, call, S, type Schemas, T } from '../api/client';
import { queryClient } from '../api/queries';
import { useTeam } from '../shell/team';
import type { SitePath } from '../uploads/Attachments';

export function useUnread(team: string) {
  return useQuery({
    queryKey: [team, 'inbox', 'unread'],
    queryFn: () => call(api.GET(`${T}/inbox/unread`, { params: { path: { team } } })),
    refetchInterval: 15_000,
  });
}

/** Marks what is on screen as read, and again whenever `version` shows that more has come. */
export function useMarkRead(
  { team, site }: SitePath,
  { feedbackId, ideaId, itemId }: Schemas['MarkEntriesReadDto'],
  version: unknown,
): void {
  const mayWrite = useTeam().can('feedback:write');
  useEffect(() => {
    if (!mayWrite || version === undefined) return;
    call(
      api.POST(`${S}/inbox/read`, { params: { path: { team, site } }, body: { feedbackId, ideaId, itemId } }),
    ).then(
      () => queryClient.invalidateQueries({ queryKey: [team, 'inbox'] }),
      // It then stays unread, which does no harm.
      () => undefined,
    );
  }, [mayWrite, team, site, feedbackId, ideaId, itemId, version]);
}
