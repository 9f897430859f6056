import type { Roadmap } from '../../format/roadmap/read-roadmap.js';
import { firstFreeSlug } from '../../format/values/slug.js';
import type { ItemIndex } from './stored-item.js';

/**
 * Matches items to stored ones by their upstream ids, so that they can then be reconciled by slug like any others. A
 * renamed item takes its new slug only if no other item has it.
 */
export function matchByUpstreamId(
  stored: ItemIndex,
  { items, places, upstreamIds }: Roadmap,
): Pick<Roadmap, 'items' | 'places'> & { index: ItemIndex } {
  if (!upstreamIds) return { index: stored, items, places };
  const byId = new Map([...stored.values()].map((entry) => [entry.upstreamId, entry]));
  const taken = new Set([...stored.keys(), ...upstreamIds.keys()]);
  const index = new Map(stored);
  const slugs = new Map<string, string>();

  for (const [wanted, id] of upstreamIds) {
    const known = byId.get(id);
    const holder = stored.get(wanted);
    if (known && !holder) {
      index.delete(known.slug);
      index.set(wanted, { ...known, slug: wanted });
    } else if (known || holder?.upstreamId) {
      const slug = known?.slug ?? firstFreeSlug(wanted, taken);
      taken.add(slug);
      slugs.set(wanted, slug);
    }
  }
  const slugFor = (wanted: string) => slugs.get(wanted) ?? wanted;
  return {
    index,
    items: items.map((item) => ({ ...item, slug: slugFor(item.slug) })),
    places: new Map([...places].map(([wanted, place]) => [slugFor(wanted), place])),
  };
}
