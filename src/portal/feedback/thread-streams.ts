import { PassThrough } from 'node:stream';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Interval } from '@nestjs/schedule';
import { findThreadVersions } from '../../inbox/feedback.store.js';
import { Clock, SECOND } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { Problem, tooManyRequests } from '../../platform/http/problem.js';
import { AppLogger } from '../../platform/logger.js';
import { VisitResolver } from '../core/visit-resolver.js';
import type { Visit } from '../core/visit.js';
import { PublicFeedbackService } from './public-feedback.service.js';
import {
  eventsSince,
  formatEvent,
  positionOf,
  resumeAt,
  type ThreadEvent,
  type ThreadPosition,
} from './thread-events.js';

const MAX_STREAMS = { all: 5_000, network: 50 };

interface Watcher {
  visit: Visit;
  threadId: string;
  stream: PassThrough;
  seen: ThreadPosition;
  /** The thread's version at the last poll. It is unset before the first. */
  version?: number;
}

/**
 * Streams changes to threads as server-sent events. One query polls for all of a process's streams, and events are
 * derived from the database. Streams therefore work across replicas, and lose nothing while Postgres is unreachable.
 */
@Injectable()
export class ThreadStreams implements BeforeApplicationShutdown {
  private readonly watchers = new Set<Watcher>();
  private isLooking = false;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly log: AppLogger,
    private readonly feedback: PublicFeedbackService,
    private readonly visits: VisitResolver,
  ) {}

  async open(visit: Visit, id: string, lastEventId?: string): Promise<PassThrough> {
    const thread = await this.feedback.history(visit, id);
    const fromNetwork = [...this.watchers].filter((each) => each.visit.network === visit.network);
    if (this.watchers.size >= MAX_STREAMS.all || fromNetwork.length >= MAX_STREAMS.network)
      throw tooManyRequests('Too many open streams.', 30);

    const position = positionOf(thread);
    const seen = /^\d+$/.test(lastEventId ?? '') ? resumeAt(position, Number(lastEventId)) : position;
    const watcher = { visit, threadId: thread.id, stream: new PassThrough(), seen };
    this.watchers.add(watcher);
    watcher.stream.once('close', () => this.watchers.delete(watcher));
    this.send(watcher, { type: 'connected', data: { status: thread.status }, id: seen.revisions.length });
    return watcher.stream;
  }

  @Interval(SECOND / 2)
  async pollThreads(): Promise<void> {
    if (this.isLooking || this.watchers.size === 0) return;
    this.isLooking = true;
    try {
      await this.catchUp([...this.watchers]);
    } catch (err) {
      this.log.warn({ err }, 'could not look for new feedback messages');
    } finally {
      this.isLooking = false;
    }
  }

  /** Proxies close a connection that stays silent. */
  @Interval(20 * SECOND)
  keepAlive(): void {
    for (const { stream } of this.watchers) stream.write(':\n\n');
  }

  beforeApplicationShutdown(): void {
    for (const watcher of this.watchers) this.end(watcher);
  }

  private async catchUp(watchers: Watcher[]): Promise<void> {
    const watched = watchers.map(({ visit, threadId }) => ({ teamId: visit.portal.teamId, id: threadId }));
    const rows = await findThreadVersions(this.db, watched);
    const threads = new Map(rows.map((row) => [row.id, row]));
    for (const watcher of watchers) {
      const { version, enabled } = threads.get(watcher.threadId) ?? {};
      if (version === undefined) this.send(watcher, { type: 'issue_deleted' });
      if (!enabled) this.end(watcher);
      else if (version !== watcher.version && !watcher.stream.writableNeedDrain)
        await this.sendNews(watcher, version);
    }
  }

  /** The right to read is checked again, because the visitor may have been merged into a person or signed out since. */
  private async sendNews(watcher: Watcher, version: number | undefined): Promise<void> {
    try {
      const thread = await this.feedback.history(await this.visits.renew(watcher.visit), watcher.threadId);
      for (const event of eventsSince(watcher.seen, thread)) this.send(watcher, event);
      Object.assign(watcher, { version, seen: positionOf(thread) });
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.end(watcher);
    }
  }

  private send(watcher: Watcher, event: ThreadEvent): void {
    if (this.watchers.has(watcher)) watcher.stream.write(formatEvent(event, this.clock.now()));
  }

  private end(watcher: Watcher): void {
    this.watchers.delete(watcher);
    watcher.stream.end();
  }
}
