import { Injectable } from '@nestjs/common';
import { BlogStore } from '../blog/blog-store.js';
import { capWarnings } from '../format/findings/findings.js';
import { withCommas } from '../format/limits.js';
import type { Reading } from '../format/reply/read-reply.js';
import { reportModules } from '../format/reply/report.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { matchByUpstreamId } from '../roadmap/store/match-upstream.js';
import { reconcile, type Reconciliation } from '../roadmap/store/reconcile.js';
import { loadIndex } from '../roadmap/store/stored-item.js';
import type { LastReading } from './last-reading.js';

export interface SyncPlan extends Pick<LastReading, 'modules' | 'moduleWarnings'> {
  /** `null` where no item is to be touched. */
  items: Reconciliation | null;
  /** The roadmap module is missing, and its items are being held. */
  holdsItems: boolean;
}

/** Applies the removal rules to a reading and the stored data. It writes nothing. */
@Injectable()
export class SyncPlanner {
  constructor(private readonly blogs: BlogStore) {}

  async plan(
    tx: Tx,
    site: SiteRef,
    reading: Reading,
    { isGraceOver }: { isGraceOver: boolean },
  ): Promise<SyncPlan> {
    const { items, holdsItems } = await this.planItems(tx, site, reading, isGraceOver);
    if (reading.blog.state === 'absent' && (await this.blogs.exists(tx, site))) {
      reading.findings.at('blog', 'modules.blog').report('blog_missing');
    }
    const modules = reportModules(reading);
    modules.roadmaps.imported -= items?.conflicts.length ?? 0;
    modules.roadmaps.skipped += items?.conflicts.length ?? 0;
    return { items, holdsItems, modules, moduleWarnings: capWarnings(reading.findings.list()) };
  }

  private async planItems(
    tx: Tx,
    site: SiteRef,
    { roadmaps, findings }: Reading,
    isGraceOver: boolean,
  ): Promise<Pick<SyncPlan, 'items' | 'holdsItems'>> {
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
}
