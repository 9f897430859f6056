import { Injectable } from '@nestjs/common';
import { v7 as newId } from 'uuid';
import type { SiteRef } from '../platform/access/scope.js';
import { DAY, later } from '../platform/clock.js';
import { Settings } from '../platform/config/settings.js';
import { Database, type Tx } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct.js';
import { ofSite, siteKey, type Sql, sql } from '../platform/database/sql.js';
import { SiteNews } from '../platform/events/site-events.js';
import { Events } from '../platform/events/events.js';
import { Housekeeping } from '../platform/jobs/housekeeping.js';
import { pack } from './packing.js';

export interface SnapshotContent {
  modules: object;
  hash: string;
}

export interface Freshness {
  fetchedAt: Date;
  expiresAt: Date;
}

/** Writes snapshots. The caller holds the site's lock. */
@Injectable()
export class SnapshotStore {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    { env }: Settings,
    housekeeping: Housekeeping,
  ) {
    housekeeping.register('snapshots', (now) =>
      this.deleteSeenBefore(later(now, -env.COPPER_SNAPSHOT_RETENTION_DAYS * DAY)),
    );
  }

  async findLatest(tx: Tx, site: SiteRef): Promise<{ number: number; contentHash: string } | undefined> {
    const [latest] = await queryPrepared<{ number: number; contentHash: string }>(
      tx,
      sql`SELECT number, content_hash AS "contentHash" FROM snapshots WHERE ${ofSite(site)} ORDER BY number DESC LIMIT 1`,
    );
    return latest;
  }

  /** Stores the content if it differs from the latest, and says whether it did. */
  async save(
    tx: Tx,
    site: SiteRef,
    { modules, hash }: SnapshotContent,
    readable: string[],
    freshness: Freshness,
  ): Promise<boolean> {
    const latest = await this.findLatest(tx, site);
    if (latest?.contentHash === hash) {
      const where = { teamId_siteId_number: { ...siteKey(site), number: latest.number } };
      await tx.snapshot.update({
        where,
        data: { ...freshness, readableModules: readable },
        select: { id: true },
      });
      return false;
    }
    const [{ fetchedAt, expiresAt }, { packed, sizeBytes }] = [freshness, pack(modules)];
    const snapshot = { id: newId(), number: (latest?.number ?? 0) + 1, readableModules: readable };
    await queryPrepared(
      tx,
      sql`
      WITH replaced AS (
        UPDATE snapshots SET expires_at = LEAST(expires_at, ${fetchedAt})
        WHERE ${ofSite(site)} AND number = ${latest?.number ?? 0}
      )
      INSERT INTO snapshots
        (id, team_id, site_id, number, content_hash, packed_modules, readable_modules, size_bytes, created_at, fetched_at, expires_at)
      VALUES (
        ${snapshot.id}::uuid, ${site.teamId}::uuid, ${site.siteId}::uuid, ${snapshot.number}, ${hash}, ${packed},
        ${readable}::text[], ${sizeBytes}, ${fetchedAt}, ${fetchedAt}, ${expiresAt}
      )`,
    );
    await this.events.publish(
      tx,
      new SiteNews(site, () => [{ type: 'snapshot.created', data: { snapshot } }]),
    );
    return true;
  }

  /** A statement for the sites that `sightings` selects, with `seen_at` and `fresh_until`. */
  refreshingLatest(sightings: Sql): Sql {
    return sql`
      UPDATE snapshots SET fetched_at = seen_at, expires_at = fresh_until FROM (${sightings}) seen
      WHERE (snapshots.team_id, snapshots.site_id) = (seen.team_id, seen.site_id) AND fetched_at <> seen_at
        AND number = (SELECT max(number) FROM snapshots WHERE (team_id, site_id) = (seen.team_id, seen.site_id))`;
  }

  /** A snapshot stays while it is a site's latest, or the latest in which one of its modules could be read. */
  private deleteSeenBefore(cutoff: Date): Promise<number> {
    return this.db.$executeRaw`
      DELETE FROM snapshots WHERE (team_id, id) IN (
        SELECT team_id, id FROM snapshots old
        WHERE fetched_at < ${cutoff} AND NOT EXISTS (
          SELECT FROM unnest(old.readable_modules || NULL::text) module
          WHERE NOT EXISTS (
            SELECT FROM snapshots newer
            WHERE (newer.team_id, newer.site_id) = (old.team_id, old.site_id) AND newer.number > old.number
              AND (module IS NULL OR module = ANY(newer.readable_modules))
          )
        )
        LIMIT 1000
      )`;
  }
}
