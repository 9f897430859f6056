import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { LIMITS, MIB } from '../../format/limits.js';
import { addMs, Clock, SECOND } from '../../platform/clock.js';
import { KeyedSemaphore } from '../../platform/concurrency/keyed-semaphore.js';
import { invalidField, tooManyRequests } from '../../platform/http/problem.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import { type CallingApp, checkBundleId } from '../apps/app.js';
import { MAX_FUTURE } from '../events/event.js';
import { decodeBody } from '../owlmetry/route-group.js';
import { EventWriter } from './event-writer.js';
import { type Batch, READ_BATCH } from './read-batch.tasks.js';
import { MAX_EVENT_AGE } from './read-event.js';

const BATCH_LIMITS = {
  client: { events: 100, bytes: MIB },
  import: { events: 1_000, bytes: LIMITS.bytes },
};

/** It bounds the memory that one team's flood takes. The wait is shorter than the 10 s after which an SDK gives up. */
const BATCHES_PER_TEAM = 16;
const MAX_WAIT = 5 * SECOND;

export interface IngestReply {
  accepted: number;
  updated?: number;
  rejected: number;
  errors?: Batch['errors'];
}

/** Reads the batches that apps and import scripts send. It answers once their events have been committed. */
@Injectable()
export class IngestService {
  private readonly slots = new KeyedSemaphore(BATCHES_PER_TEAM);

  constructor(
    private readonly clock: Clock,
    private readonly workers: WorkerPool,
    private readonly writer: EventWriter,
  ) {}

  async take(app: CallingApp, request: FastifyRequest): Promise<IngestReply> {
    const release = await this.slots.take(app.teamId, MAX_WAIT);
    if (!release) throw tooManyRequests("Too many of this team's batches are being stored.", 1);
    try {
      const { events, errors } = await this.read(app, request);
      const { accepted, updated } = await this.writer.write(app, events);
      return {
        accepted,
        ...(app.keyType === 'import' && { updated }),
        rejected: errors.length,
        ...(errors.length > 0 && { errors }),
      };
    } finally {
      release();
    }
  }

  private async read(app: CallingApp, request: FastifyRequest): Promise<Batch> {
    const isImport = app.keyType === 'import';
    const limits = BATCH_LIMITS[app.keyType];
    const bytes = await decodeBody(request, request.body, limits.bytes);
    const now = this.clock.now();
    const input = {
      bytes,
      maxEvents: limits.events,
      platform: app.platform,
      earliest: isImport ? null : addMs(now, -MAX_EVENT_AGE).toISOString(),
      latest: addMs(now, MAX_FUTURE).toISOString(),
    };
    const batch = await this.workers.run(READ_BATCH, input, { teamId: app.teamId, bytes: bytes.length });
    if (typeof batch === 'string') throw invalidField('events', batch);
    if (!isImport) checkBundleId(app, batch.bundleId);
    return batch;
  }
}
