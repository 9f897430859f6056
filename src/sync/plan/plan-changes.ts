import { capWarnings } from '../../format/findings/findings.js';
import { withCommas } from '../../format/limits.js';
import type { Reading } from '../../format/reply/read-reply.js';
import { reportModules } from '../../format/reply/report.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { loadIndex } from '../../roadmap/items/items.store.js';
import { matchByUpstreamId } from '../../roadmap/items/match-upstream.js';
import { reconcile } from '../../roadmap/items/reconcile.js';
import { hasReadableModule } from '../read/last-reading.js';
import type { SiteContent } from '../read/read-fetched.js';
import { READER_VERSION } from '../read/reader-version.js';
import type { ContentChanges } from './sync-plan.js';

/** Applies the removal rules of docs/reference/reading-rules.md to new content and the stored items. */
export async function planChanges(
  tx: Tx,
  site: SiteRef,
  content: SiteContent,
  { isGraceOver, hasBlog }: { isGraceOver: boolean; hasBlog: boolean },
): Promise<ContentChanges> {
  const reading = content.readModules();
  const { items, holdsItems } = await planItems(tx, site, reading, isGraceOver);
  if (reading.blog.state === 'absent' && hasBlog)
    reading.findings.at('blog', 'modules.blog').report('blog_missing');

  const modules = reportModules(reading);
  modules.roadmaps.imported -= items?.conflicts.length ?? 0;
  modules.roadmaps.skipped += items?.conflicts.length ?? 0;
  return {
    reading: {
      readerVersion: READER_VERSION,
      contentHash: content.snapshot.hash,
      modules,
      moduleWarnings: capWarnings(reading.findings.list()),
      envelopeWarnings: content.envelopeWarnings,
    },
    items,
    blog: reading.blog.state === 'read' ? reading.blog.content : null,
    snapshot: hasReadableModule(modules) ? content.snapshot : null,
    holdsItems,
  };
}

async function planItems(
  tx: Tx,
  site: SiteRef,
  { roadmaps, findings }: Reading,
  isGraceOver: boolean,
): Promise<Pick<ContentChanges, 'items' | 'holdsItems'>> {
  if (roadmaps.state === 'invalid') return { items: null, holdsItems: false };
  const index = await loadIndex(tx, site);

  if (roadmaps.state === 'read') {
    const matched = matchByUpstreamId(index, roadmaps.content);
    const { places } = matched;
    const items = reconcile(matched.index, 'synced', matched.items, places);
    if (roadmaps.content.mayLackItems) items.missing = [];
    for (const { slug } of items.conflicts)
      places.get(slug)?.field('slug').report('slug_conflict', { value: slug });
    return { items, holdsItems: false };
  }

  const items = reconcile(index, 'synced', [], new Set());
  const held = items.missing.length;
  if (held === 0 || isGraceOver) return { items, holdsItems: false };
  const reason = `${withCommas(held)} synced ${held === 1 ? 'item' : 'items'}`;
  findings.at('roadmaps', 'modules.roadmaps').report('module_missing', { reason });
  return { items: null, holdsItems: true };
}
