import type { Identity, KnownItem } from './identity.js';
import { titleKeyOf } from './title-key.js';

/** Starts the `importSource` of items whose keys are local. The rest names the file that first brought them. */
const LOCAL = '#';
/** How many earlier files with the same number are compared. */
const MAX_FILES = 50;

interface Tally {
  agreeing: number;
  differing: number;
}

/**
 * Issue 4 of one project is not issue 4 of another. So the numbers of a file count as keys only for the items of an
 * earlier file that it can be shown to continue. This gives each such key the source of that file, or a new one.
 */
export function resolveLocalKeys(identities: Identity[], stored: KnownItem[]): Identity[] {
  const byNumber = new Map<string | null, KnownItem[]>();
  const takenSources = new Set<string>();
  for (const item of stored) {
    if (!item.importSource?.startsWith(LOCAL)) continue;
    takenSources.add(item.importSource);
    const items = byNumber.get(item.importKey) ?? [];
    if (items.length < MAX_FILES) byNumber.set(item.importKey, [...items, item]);
  }

  const talliesByFile = new Map<string, Map<string, Tally>>();
  for (const { key, title } of identities) {
    if (!key?.isLocal) continue;
    const tallies = talliesByFile.get(key.source) ?? new Map<string, Tally>();
    talliesByFile.set(key.source, tallies);
    for (const item of byNumber.get(key.id) ?? []) {
      const tally = tallies.get(item.importSource ?? '') ?? { agreeing: 0, differing: 0 };
      tally[titleKeyOf(item.title) === titleKeyOf(title ?? '') ? 'agreeing' : 'differing'] += 1;
      tallies.set(item.importSource ?? '', tally);
    }
  }

  const sources = new Map(
    [...talliesByFile].map(([file, tallies]) => [file, chooseSource(LOCAL + file, tallies, takenSources)]),
  );
  return identities.map((identity) => {
    const { key } = identity;
    if (!key?.isLocal) return identity;
    const { source = '', isRefused = false } = sources.get(key.source) ?? {};
    return { ...identity, key: { source, id: key.id }, isKeyReused: isRefused && byNumber.has(key.id) };
  });
}

/** At least half of the shared numbers must have the same title. With the same file name, one more may differ. */
function chooseSource(
  own: string,
  tallies: Map<string, Tally>,
  taken: Set<string>,
): { source: string; isRefused: boolean } {
  const [best] = [...tallies]
    .filter(([source, { agreeing, differing }]) => differing <= agreeing + (source === own ? 1 : 0))
    .sort(([, a], [, b]) => b.agreeing - a.agreeing);
  if (best) return { source: best[0], isRefused: false };
  if (!tallies.has(own)) return { source: own, isRefused: tallies.size > 0 };

  let number = 2;
  while (taken.has(`${own} ${number}`)) number += 1;
  return { source: `${own} ${number}`, isRefused: true };
}
