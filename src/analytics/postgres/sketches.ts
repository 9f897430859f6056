// Rollups hold two sketches. Their constants are part of the stored data: a change needs all rollups to be rebuilt.

/** Bin `n` of the histogram holds durations up to this to the power of `n`, so its middle is within 0.5% of each. */
export const BIN_GROWTH = 1.01;

/** For a duration of zero. The shortest other one, a microsecond, is in bin -694. */
export const ZERO_BIN = -1_000;

/** Up to this many users are counted by their hashes. More are estimated, with a standard error of 0.2%. */
export const MAX_USER_HASHES = 2 ** 18;

const HASH_VALUES = 2 ** 32;

export const PERCENTILES = [0.5, 0.95, 0.99];

/** Interpolates between the two nearest durations, as Postgres's `percentile_cont` does. The bins are in order. */
export function percentilesOf(bins: Array<{ bin: number; count: number }>): number[] | null {
  const total = bins.reduce((sum, { count }) => sum + count, 0);
  if (total === 0) return null;
  function durationAt(rank: number): number {
    let seen = 0;
    const { bin = ZERO_BIN } = bins.find(({ count }) => (seen += count) > rank) ?? {};
    return bin === ZERO_BIN ? 0 : (2 * BIN_GROWTH ** bin) / (BIN_GROWTH + 1);
  }
  return PERCENTILES.map((share) => {
    const rank = share * (total - 1);
    const lower = durationAt(Math.floor(rank));
    return lower + (durationAt(Math.ceil(rank)) - lower) * (rank % 1);
  });
}

/** Counts distinct users from the smallest of their 32-bit hashes, which is known as a k-minimum-values sketch. */
export class UserSketch {
  private hashes = new Int32Array(0);

  /** `others` are distinct and in ascending order. */
  add(others: Int32Array): void {
    const own = this.hashes;
    const merged = new Int32Array(Math.min(own.length + others.length, MAX_USER_HASHES));
    let length = 0;
    let ownIndex = 0;
    let otherIndex = 0;
    while (length < merged.length && ownIndex < own.length && otherIndex < others.length) {
      const ownHash = own[ownIndex] as number;
      const otherHash = others[otherIndex] as number;
      merged[length++] = ownHash < otherHash ? ownHash : otherHash;
      if (ownHash <= otherHash) ownIndex += 1;
      if (otherHash <= ownHash) otherIndex += 1;
    }
    const rest = ownIndex < own.length ? own.subarray(ownIndex) : others.subarray(otherIndex);
    const fitting = rest.subarray(0, merged.length - length);
    merged.set(fitting, length);
    this.hashes = merged.subarray(0, length + fitting.length);
  }

  estimate(): number {
    const { length } = this.hashes;
    const coveredShare = ((this.hashes.at(-1) ?? 0) + HASH_VALUES / 2 + 1) / HASH_VALUES;
    const distinctHashes = length < MAX_USER_HASHES ? length : (length - 1) / coveredShare;
    // Some users share a hash.
    return Math.round(-HASH_VALUES * Math.log1p(-distinctHashes / HASH_VALUES));
  }
}
