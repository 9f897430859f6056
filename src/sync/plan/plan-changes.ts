import { withCommas } from '../../format/limits.js';
import type { Reading } from '../../format/reply/read-reply.js';
import { reportModules } from '../../format/reply/report.js';
import { isUnreadable } from '../../format/reply/report-reply.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { loadIndex } from '../../roadmap/items/items.store.js';
import { matchByUpstreamId } from '../../roadmap/items/match-upstream.js';
import { reconcile } from '../../roadmap/items/reconcile.js';
import type { SiteContent } from '../read/read.service.js';
import { READER_VERSION } from '../read/reader-version.js';
import type { ContentChanges } from './sync-plan.js';

export interface StoredState {
  isGraceOver: boolean;
  hasBlog: boolean;
}

/** Applies the removal rules of docs/reference/reading-rules.md to new content and the stored items. */
export async function planChanges(
  tx: Tx,
  site: SiteRef,
  content: SiteContent & { modules: object },
  { isGraceOver, hasBlog }: StoredState,
): Promise<ContentChanges> {
  const { reading, snapshot, blogHash } = content.modules;
  // A failed sync changes nothing, so held items outlast it.
  const isFailure = isUnreadable(reportModules(reading));
  const { items, holdsItems } = await planItems(tx, site, reading, isGraceOver && !isFailure);
  if (reading.blog.state === 'absent' && hasBlog)
    reading.findings.at('blog', 'modules.blog').report('blog_missing');

  const modules = reportModules(reading);
  modules.roadmaps.imported -= items?.conflicts.length ?? 0;
  modules.roadmaps.skipped += items?.conflicts.length ?? 0;
  return {
    reading: {
      readerVersion: READER_VERSION,
      contentHash: content.hash,
      modules,
      moduleWarnings: reading.findings.capped(),
      envelopeWarnings: content.envelopeWarnings,
    },
    items,
    blog: reading.blog.state === 'read' ? { content: reading.blog.content, hash: blogHash } : null,
    snapshot: isFailure ? null : snapshot,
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
    const items = await reconcile(matched.index, 'synced', matched.items, places);
    if (roadmaps.content.mayLackItems) items.missing = [];
    for (const { slug } of items.conflicts)
      places.get(slug)?.field('slug').report('slug_conflict', { value: slug });
    return { items, holdsItems: false };
  }

  const items = await reconcile(index, 'synced', [], new Set());
  const held = items.missing.length;
  if (held === 0 || isGraceOver) return { items, holdsItems: false };
  const reason = `${withCommas(held)} synced ${held === 1 ? 'item' : 'items'}`;
  findings.at('roadmaps', 'modules.roadmaps').report('module_missing', { reason });
  return { items: null, holdsItems: true };
}
