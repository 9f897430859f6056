import { useEffect, useRef } from 'react';
import type { Site } from '../api/client';
import { queryClient } from '../api/queries';

const CHANGED_BY_SYNC = ['items', 'summary', 'filter values', 'changes'];

/** Reads the roadmap again when the list of sites shows that a sync has succeeded. What is on screen stays until then. */
export function useReloadAfterSync(team: string, sites: Site[] | undefined): void {
  const syncTimes = sites?.map(({ lastSuccessAt }) => lastSuccessAt).join();
  const seen = useRef(syncTimes);
  useEffect(() => {
    const hasChanged = seen.current !== undefined && seen.current !== syncTimes;
    seen.current = syncTimes;
    if (!hasChanged) return;
    for (const name of CHANGED_BY_SYNC) {
      const filter = { queryKey: [team, name] };
      // A first read that is still under way may predate the sync, and invalidating alone would keep its result.
      void queryClient.cancelQueries(filter).then(() => queryClient.invalidateQueries(filter));
    }
  }, [team, syncTimes]);
}
