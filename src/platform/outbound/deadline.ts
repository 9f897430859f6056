/**
 * Runs `work` with a signal that aborts after `ms`, with `late` as its reason, or when `outer` does.
 * `AbortSignal.any` would do this, but on Node 20 it leaks a little with each use of a long-lived signal.
 */
export async function withDeadline<T>(
  { ms, late, outer }: { ms: number; late?: Error; outer: AbortSignal | undefined },
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted();
  const limit = new AbortController();
  const passOn = () => limit.abort(outer?.reason);
  const timer = setTimeout(() => limit.abort(late), ms);
  outer?.addEventListener('abort', passOn);
  try {
    return await work(limit.signal);
  } catch (error) {
    // Cancels anything else that `work` has started.
    limit.abort();
    throw error;
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener('abort', passOn);
  }
}
