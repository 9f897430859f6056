export type Release = () => void;

/** Allows at most `limit` holders for each key. Others wait in order, each up to its own timeout. */
export class KeyedSemaphore {
  private readonly keys = new Map<string, { held: number; waiting: Set<() => void> }>();

  constructor(private readonly limit: number) {}

  /** Returns `null` if no slot became free within `maxWaitMs`. */
  take(key: string, maxWaitMs: number): Promise<Release | null> {
    const state = this.keys.get(key) ?? { held: 0, waiting: new Set<() => void>() };
    this.keys.set(key, state);
    const release = () => {
      const [next] = state.waiting;
      if (next) next();
      else if (--state.held === 0) this.keys.delete(key);
    };
    if (state.held < this.limit) {
      state.held += 1;
      return Promise.resolve(release);
    }
    return new Promise((resolve) => {
      const settle = (result: Release | null) => {
        clearTimeout(timer);
        state.waiting.delete(admit);
        resolve(result);
      };
      const admit = () => settle(release);
      const timer = setTimeout(settle, maxWaitMs, null);
      state.waiting.add(admit);
    });
  }
}
