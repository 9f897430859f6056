import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';

const MAX_BYTES = 64 * 1024 * 1024;
/** The size that is counted for each entry besides its value. It also limits the number of entries. */
const OVERHEAD = 2 * 1024;

interface Entry {
  stamp: string;
  value: Promise<unknown>;
}

interface Source<Value> {
  /** `outdated` is what this value replaces. */
  load(outdated: Value | undefined): Promise<Value>;
  bytesOf(value: Value): number;
}

/** Holds promises and not values, so that a burst of requests for one key loads it once. */
@Injectable()
export class PortalCache {
  private readonly entries = new LRUCache<string, Entry>({ maxSize: MAX_BYTES });

  /**
   * Returns the cached value if it was loaded for the same `stamp`, and loads it otherwise. Failures are not cached.
   */
  get<Value>(key: string, stamp: string, source: Source<Value>): Promise<Value> {
    const held = this.entries.get(key);
    if (held?.stamp === stamp) return held.value as Promise<Value>;

    const outdated = (held?.value ?? Promise.resolve()).catch(() => undefined) as Promise<Value | undefined>;
    const value = outdated.then((each) => source.load(each));
    const entry = { stamp, value };
    const isHeld = () => this.entries.peek(key) === entry;
    this.entries.set(key, entry, { size: OVERHEAD + key.length });
    value.then(
      (loaded) =>
        isHeld() &&
        this.entries.set(key, { ...entry }, { size: OVERHEAD + key.length + source.bytesOf(loaded) }),
      () => isHeld() && this.entries.delete(key),
    );
    return value;
  }
}
