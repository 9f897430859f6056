import { LIMITS } from '../limits.js';
import { firstCharacters } from '../text/characters.js';
import { slugify } from '../values/slug.js';
import { digestOf } from './digest.js';
import { FORMER_SOURCE } from './former-reading.js';
import type { Identity, KnownItem } from './identity.js';
import { resolveLocalKeys } from './local-keys.js';
import { lastSegmentOf } from './paths.js';
import type { Clues, ToolKey } from './sources.js';
import { titleKeyOf } from './title-key.js';

export interface Match {
  /** `null` if there is nothing to make one of, or if the candidate is `ambiguous`. */
  slug: string | null;
  /** The stored item that it is. Its slug differs only where version 0.1.0 gave it a wrong one. */
  storedSlug?: string;
  /** The entry states the slug that the item had before it was changed in Copper. */
  isRenamed?: boolean;
  /** What to know the item by from now on. */
  key?: ToolKey;
  /** `ambiguous`: several items have its title. `key_reused`: its number is that of an item from another file. */
  problem?: 'ambiguous' | 'key_reused';
}

const FILE = 'file';
const TITLE = 'title';
/** How many items with one title or one file name are compared, so that matching takes linear time. */
const MAX_NAMESAKES = 50;

const pathOf = ({ folder, name }: NonNullable<Clues['page']>) => (folder ? `${folder}/${name}` : name);
const keyText = (source: string | null, id: string | null) => `${source}\n${id}`;

/**
 * Finds the stored item that each candidate of an upload is, and gives the others a slug that is free. Stronger
 * evidence is used first, across the whole upload, and no item is taken twice.
 */
export function matchItems(identities: Identity[], stored: KnownItem[]): Match[] {
  return new Matcher(stored).match(identities);
}

interface Entry extends Identity {
  titleKey: string;
  match?: Match;
  /** An earlier entry that says it is the same item. */
  sameAs?: Entry;
}

class Matcher {
  private readonly bySlug = new Map<string, KnownItem>();
  private readonly byImportedSlug = new Map<string, KnownItem>();
  private readonly byKey = new Map<string, KnownItem>();
  private readonly byTitle = new Map<string, Set<KnownItem>>();
  private readonly byFileName = new Map<string, Set<KnownItem>>();
  private readonly claimed = new Set<KnownItem>();
  private readonly takenSlugs: Set<string>;
  private readonly lastSuffixes = new Map<string, number>();

  constructor(private readonly stored: KnownItem[]) {
    const add = (map: Map<string, Set<KnownItem>>, key: string, item: KnownItem) =>
      map.set(key, (map.get(key) ?? new Set()).add(item));
    for (const item of stored) {
      this.bySlug.set(item.slug, item);
      if (item.importedDigests?.slug) this.byImportedSlug.set(item.importedDigests.slug, item);
      if (!item.isRemoved || !this.byKey.has(keyText(item.importSource, item.importKey)))
        this.byKey.set(keyText(item.importSource, item.importKey), item);
      for (const title of titleKeysOf(item)) add(this.byTitle, title, item);
      if (item.importSource === FILE) add(this.byFileName, lastSegmentOf(item.importKey ?? ''), item);
    }
    this.takenSlugs = new Set(this.bySlug.keys());
  }

  match(identities: Identity[]): Match[] {
    const entries = resolveLocalKeys(identities, this.stored).map((identity): Entry => ({
      ...identity,
      titleKey: titleKeyOf(identity.title ?? ''),
    }));
    adoptStatedSlugs(entries);
    for (const { slug } of entries) if (slug !== null) this.takenSlugs.add(slug);
    markRepeats(entries);

    const passes: Array<(entry: Entry) => KnownItem | undefined> = [
      ({ slug }) => (slug === null ? undefined : this.bySlug.get(slug)),
      (entry) => this.findRenamed(entry),
      (entry) => this.findByKey(entry),
      (entry) => this.pagesLike(entry).find((item) => titleKeysOf(item).includes(entry.titleKey)),
      (entry) => this.pagesLike(entry).find((item) => mayBeRetitled(item, entry)),
      (entry) => this.findByTitle(entry),
      (entry) => this.findByFormerReading(entry),
    ];
    for (const find of passes) {
      for (const entry of entries.filter(({ match, sameAs }) => !match && !sameAs)) {
        const item = find(entry);
        if (item && !this.claimed.has(item)) this.claim(entry, item);
      }
    }
    for (const entry of entries) entry.match ??= entry.sameAs?.match ?? this.toNewItem(entry);
    return entries.map(({ match }) => match ?? { slug: null });
  }

  private findRenamed({ slug }: Entry): KnownItem | undefined {
    const item = slug === null || this.bySlug.has(slug) ? undefined : this.byImportedSlug.get(digestOf(slug));
    return item?.isSynced ? undefined : item;
  }

  private findByKey(entry: Entry): KnownItem | undefined {
    const key = entry.slug === null ? ownKeyOf(entry) : undefined;
    return key && this.byKey.get(keyText(key.source, key.id));
  }

  /** The items that a file's name could stand for. */
  private pagesLike({ slug, page }: Entry): KnownItem[] {
    if (slug !== null || !page) return [];
    return this.unclaimed(
      [this.bySlug.get(page.name) ?? [], this.firstOf(this.byFileName.get(page.name))].flat(),
    );
  }

  private findByTitle(entry: Entry): KnownItem | undefined {
    const { slug, page, key, title, titleKey } = entry;
    if (slug !== null || page || title === null) return undefined;
    // An item that has another key of the same kind is another item.
    const namesakes = this.firstOf(this.byTitle.get(titleKey)).filter(
      (item) => item.importSource !== key?.source,
    );
    const rankOf = ({ isRemoved, isSynced }: KnownItem) => 2 * Number(isRemoved) + Number(isSynced);
    const bestRank = Math.min(...namesakes.map(rankOf));
    const best = namesakes.filter((item) => rankOf(item) === bestRank);
    if (best.length < 2) return best[0];

    const imported = best.filter(isKnownByTitle);
    const hasPlainSlug = (item: KnownItem) =>
      item.slug === slugify(title) && (item.importSource === null || isKnownByTitle(item));
    const found = imported.length === 1 ? imported[0] : best.find(hasPlainSlug);
    if (!found && !key && bestRank < 2) entry.match = { slug: null, problem: 'ambiguous' };
    return found;
  }

  private findByFormerReading({ former }: Entry): KnownItem | undefined {
    const item = former && this.bySlug.get(former.slug);
    if (!former || item?.importSource !== FORMER_SOURCE || item.isSynced) return undefined;
    return titleKeyOf(former.title) === titleKeyOf(item.importKey ?? '') ? item : undefined;
  }

  private claim(entry: Entry, item: KnownItem): void {
    this.claimed.add(item);
    for (const title of titleKeysOf(item)) this.byTitle.get(title)?.delete(item);
    if (item.importSource === FILE) this.byFileName.get(lastSegmentOf(item.importKey ?? ''))?.delete(item);

    const isMisnamed =
      item.importSource === FORMER_SOURCE && item.slug === entry.former?.slug && entry.title !== null;
    const wanted = isMisnamed ? wantedSlugOf(entry) : item.slug;
    const isRenamed = entry.slug !== item.slug && this.findRenamed(entry) === item;
    const statedSlug = isRenamed ? item.slug : entry.slug;
    const slug = statedSlug ?? (wanted === null || this.takenSlugs.has(wanted) ? item.slug : wanted);
    this.takenSlugs.add(slug);
    // A title is the weakest key, and does not replace a better one.
    const keepsKey = item.importSource !== null && !isKnownByTitle(item);
    entry.match = {
      slug,
      storedSlug: item.slug,
      isRenamed,
      key: ownKeyOf(entry) ?? (keepsKey ? undefined : titleAsKey(entry)),
    };
  }

  private toNewItem(entry: Entry): Match {
    const wanted = wantedSlugOf(entry);
    // A file that cannot be read takes no slug. Its name only keeps an item from being pruned.
    if (wanted === null || entry.title === null) return { slug: wanted };
    const { page } = entry;
    const inFolder =
      page?.folder && this.takenSlugs.has(wanted) ? `${lastSegmentOf(page.folder)}-${wanted}` : wanted;
    return {
      slug: entry.slug ?? this.takeSlugLike(inFolder),
      key: ownKeyOf(entry) ?? titleAsKey(entry),
      problem: entry.isKeyReused ? 'key_reused' : undefined,
    };
  }

  private takeSlugLike(wanted: string): string {
    let slug = wanted;
    let suffix = this.lastSuffixes.get(wanted) ?? 1;
    while (this.takenSlugs.has(slug))
      slug = `${firstCharacters(wanted, LIMITS.slugCharacters - 10)}-${++suffix}`;
    this.lastSuffixes.set(wanted, suffix);
    this.takenSlugs.add(slug);
    return slug;
  }

  private firstOf(items: Set<KnownItem> | undefined): KnownItem[] {
    const first: KnownItem[] = [];
    for (const item of items ?? []) if (first.push(item) === MAX_NAMESAKES) break;
    return first;
  }

  private unclaimed(items: KnownItem[]): KnownItem[] {
    return items.filter((item) => !this.claimed.has(item));
  }
}

/** A file that is named after another entry's slug is that item too, and so is a row with its slug and its title. */
function adoptStatedSlugs(entries: Entry[]): void {
  const titles = new Map(entries.map(({ slug, page, titleKey }) => [slug ?? page?.name, titleKey]));
  for (const entry of entries.filter(({ slug, page, key }) => slug === null && !page && !key)) {
    const slug = wantedSlugOf(entry);
    if (slug !== null && titles.get(slug) === entry.titleKey) entry.slug = slug;
  }
  const stated = new Set(entries.map(({ slug }) => slug));
  for (const entry of entries) if (entry.page && stated.has(entry.page.name)) entry.slug ??= entry.page.name;
}

/** A repeat gets the slug of the first, and is then reported as a duplicate. */
function markRepeats(entries: Entry[]): void {
  const firsts = new Map<string, Entry>();
  for (const entry of entries.filter(({ title }) => title !== null)) {
    const { slug, key, page, titleKey } = entry;
    const signs =
      slug !== null
        ? [keyText('slug', slug)]
        : page
          ? [keyText(FILE, pathOf(page)), keyText(page.name, titleKey)]
          : [key ? keyText(key.source, key.id) : keyText(TITLE, titleKey)];
    entry.sameAs = signs.map((sign) => firsts.get(sign)).find(Boolean);
    if (!entry.sameAs) for (const sign of signs) firsts.set(sign, entry);
  }
}

const isKnownByTitle = ({ importSource }: KnownItem) =>
  importSource === TITLE || importSource === FORMER_SOURCE;

/** An item that was renamed by hand is still known by the title that it was imported with. */
function titleKeysOf(item: KnownItem): string[] {
  return [item.title, ...(isKnownByTitle(item) ? [item.importKey ?? ''] : [])].map(titleKeyOf);
}

function ownKeyOf({ slug, key, page }: Entry): ToolKey | undefined {
  return key ?? (page && slug === null ? { source: FILE, id: pathOf(page) } : undefined);
}

function titleAsKey({ slug, title }: Entry): ToolKey | undefined {
  return slug === null && title !== null ? { source: TITLE, id: title } : undefined;
}

const wantedSlugOf = ({ slug, page, title }: Entry) =>
  slug ?? page?.name ?? (title === null ? null : slugify(title));

/**
 * A file's name is its slug, so it keeps its item when its title is edited. But it does not take the item of a file in
 * another folder, or one whose slug is alike only because punctuation was dropped, as with C++ and C#.
 */
function mayBeRetitled(item: KnownItem, { page, title }: Entry): boolean {
  if (!page) return false;
  if (item.importSource !== FILE) return title === null || slugify(item.title) !== slugify(title);
  // The same file has a longer or a shorter path if another folder above it is uploaded.
  const paths = [`/${item.importKey}`, `/${pathOf(page)}`].sort((a, b) => b.length - a.length);
  return paths[0]?.endsWith(paths[1] ?? '') ?? false;
}
