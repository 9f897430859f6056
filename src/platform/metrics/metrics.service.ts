import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { Settings } from '../config/settings.js';
import { Database } from '../database/database.js';

const PREFIX = 'copper_';

/**
 * Features register their metrics here. Never use a team or a site as a label, because there can be a million of
 * them.
 */
@Injectable()
export class MetricsService {
  readonly registry = new Registry();
  /** False unless COPPER_METRICS_TOKEN is set. */
  readonly isEnabled: boolean;
  private readonly readers = new Map<string, Reader[]>();

  constructor({ env }: Settings, db: Database) {
    this.isEnabled = env.COPPER_METRICS_TOKEN !== undefined;
    if (this.isEnabled) collectDefaultMetrics({ register: this.registry });
    this.gauge('database_up', 'Whether the database answers', () =>
      db.ping().then(
        () => 1,
        () => 0,
      ),
    );
    this.gauge('database_waiting_queries', 'Queries that wait for a connection', () => db.pool.waitingCount);
  }

  counter<Label extends string>(name: string, help: string, labelNames: Label[] = []): Counter<Label> {
    return new Counter({ name: PREFIX + name, help, labelNames, registers: [this.registry] });
  }

  histogram<Label extends string>(
    name: string,
    help: string,
    buckets: number[],
    labelNames: Label[] = [],
  ): Histogram<Label> {
    return new Histogram({ name: PREFIX + name, help, buckets, labelNames, registers: [this.registry] });
  }

  /** Read at each scrape. One that cannot be read is NaN, so that the others still arrive while the database is down. */
  gauge(
    name: string,
    help: string,
    read: () => number | Promise<number>,
    labels: Record<string, string> = {},
  ): void {
    const readers = this.readers.get(name) ?? this.addGauge(name, help, Object.keys(labels));
    readers.push({ read, labels });
  }

  private addGauge(name: string, help: string, labelNames: string[]): Reader[] {
    const readers: Reader[] = [];
    this.readers.set(name, readers);
    new Gauge({
      name: PREFIX + name,
      help,
      labelNames,
      registers: [this.registry],
      async collect() {
        for (const { read, labels } of readers)
          this.set(labels, await Promise.resolve(read()).catch(() => NaN));
      },
    });
    return readers;
  }
}

interface Reader {
  read: () => number | Promise<number>;
  labels: Record<string, string>;
}
