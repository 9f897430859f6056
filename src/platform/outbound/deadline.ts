/**
 * Runs `work` with a signal that aborts after `ms`, with `late` as its reason, or when `outer` does. `extend`
 * moves the deadline.
 * `AbortSignal.any` would do this, but on Node 20 it leaks a little with each use of a long-lived signal.
 */
export async function withDeadline<T>(
  { ms, late, outer }: { ms: number; late?: Error; outer: AbortSignal | undefined },
  work: (signal: AbortSignal, extend: (moreMs: number) => void) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted();
  const limit = new AbortController();
  const passOn = () => limit.abort(outer?.reason);
  const expire = () => limit.abort(late);
  let timer = setTimeout(expire, ms);
  let endsAt = performance.now() + ms;
  const extend = (moreMs: number) => {
    clearTimeout(timer);
    endsAt += moreMs;
    timer = setTimeout(expire, endsAt - performance.now());
  };
  outer?.addEventListener('abort', passOn);
  try {
    return await work(limit.signal, extend);
  } catch (error) {
    // Cancels anything else that `work` has started.
    limit.abort();
    throw error;
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener('abort', passOn);
  }
}
