import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { BlogStore } from '../blog/blog-store.js';
import { later, MINUTE } from '../platform/clock.js';
import type { Row, Tx } from '../platform/database/database.js';
import { ItemWriter } from '../roadmap/store/item-writer.js';
import { toEdits } from '../roadmap/store/reconcile.js';
import { type Freshness, SnapshotStore } from '../snapshots/snapshot-store.js';
import {
  deservesSnapshot,
  isGraceOver,
  type LastReading,
  readableModules,
  readingConfirmedBy,
  reusableReading,
  toReport,
} from './last-reading.js';
import { READER_VERSION } from './reader-version.js';
import type { ReceivedReply } from './receiver.js';
import { SyncPlanner } from './sync-planner.js';
import { OpenWarningsService } from './warnings/open-warnings.service.js';

export interface Applied {
  reading: LastReading;
  changed: boolean;
  roadmapsMissingSince: Date | null;
}

/** Stores what a reply holds. The caller holds the site's lock and the lease. */
@Injectable()
export class ReplyApplier {
  constructor(
    private readonly planner: SyncPlanner,
    private readonly items: ItemWriter,
    private readonly blogs: BlogStore,
    private readonly snapshots: SnapshotStore,
    private readonly warnings: OpenWarningsService,
  ) {}

  /** `reply` is `null` after a 304. The result is `null` if that 304 confirms a reading that is no longer valid. */
  async apply(
    tx: Tx,
    integration: Row.Integration,
    reply: ReceivedReply | null,
    runId: string,
    now: Date,
  ): Promise<Applied | null> {
    const last = reusableReading(integration, now);
    const confirmed = readingConfirmedBy(reply, integration, now);
    const applied = confirmed
      ? {
          reading: { ...confirmed, envelopeWarnings: reply?.warnings ?? confirmed.envelopeWarnings },
          changed: false,
          roadmapsMissingSince: integration.roadmapsMissingSince,
        }
      : reply && (await this.store(tx, integration, reply, runId, now));
    if (!applied) return null;
    if (reply?.upvotes) await this.items.setUpvotes(tx, integration, reply.upvotes);

    const { warnings } = toReport(applied.reading);
    const open = last ? toReport(last).warnings : integration.lastSuccessAt ? 'unknown' : [];
    if (!isDeepStrictEqual(warnings, open)) await this.warnings.replace(tx, integration, warnings, now);
    return applied;
  }

  private async store(
    tx: Tx,
    integration: Row.Integration,
    reply: ReceivedReply,
    runId: string,
    now: Date,
  ): Promise<Applied> {
    const reading = reply.read();
    const plan = await this.planner.plan(tx, integration, reading, {
      isGraceOver: isGraceOver(integration, now),
    });
    const { modules, moduleWarnings } = plan;

    const edits = plan.items ? await toEdits(tx, integration, plan.items) : [];
    const itemChanges = await this.items.write(
      tx,
      integration,
      { actor: { type: 'sync', id: runId }, via: 'sync' },
      edits,
    );
    const isBlogChanged =
      reading.blog.state === 'read' && (await this.blogs.save(tx, integration, reading.blog.content, now));
    const isNewSnapshot =
      deservesSnapshot(modules) &&
      (await this.snapshots.save(
        tx,
        integration,
        reply.content,
        readableModules(modules),
        freshness(integration, now),
      ));

    return {
      reading: {
        readerVersion: READER_VERSION,
        contentHash: reply.content.hash,
        modules,
        moduleWarnings,
        envelopeWarnings: reply.warnings,
      },
      changed: isNewSnapshot || isBlogChanged || itemChanges.length > 0,
      roadmapsMissingSince: plan.holdsItems ? (integration.roadmapsMissingSince ?? now) : null,
    };
  }
}

function freshness({ intervalMinutes }: Row.Integration, now: Date): Freshness {
  return { fetchedAt: now, expiresAt: later(now, intervalMinutes * MINUTE) };
}
