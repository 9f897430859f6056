export const KIB = 1024;
export const MIB = 1024 * KIB;

export const LIMITS = {
  /** A reply or an upload, after decompression. Files that Copper has exported do not count towards an upload's. */
  bytes: 10 * MIB,
  depth: 64,
  items: 5_000,
  articles: 20_000,
  columns: 2_000,
  /** All the workbooks and inner zips of an upload, once unzipped. Most of that is markup or attachments. */
  packedBytes: 64 * MIB,
  descriptionBytes: 2 * MIB,
  searchedBytes: 64 * KIB,
  warnings: 200,
  summaryCharacters: 500,
  titleCharacters: 1_000,
  /** Slugs and tags are index keys, and Postgres refuses a key above about 2,700 bytes. */
  slugCharacters: 500,
  tagCharacters: 200,
  tags: 100,
  /** The largest Postgres `integer`. */
  count: 2 ** 31 - 1,
} as const;

export const inMebibytes = (bytes: number): string => `${bytes / MIB} MiB`;

export const withCommas = (count: number): string => count.toLocaleString('en-US');
