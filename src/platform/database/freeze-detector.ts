import { Socket } from 'node:net';
import pg from 'pg';
import { SECOND } from '../clock.js';
import type { AppLogger } from '../logger.js';

// Time is counted in ticks of a second, so that a pause of this process is not taken for one of Postgres.
const TICKS_BEFORE_PROBE = 2;
const TICKS_BEFORE_GIVING_UP = 7;
const TICKS_PER_PROBE = 6;

/** `isDatabaseUnavailable` recognizes the first two words. */
const frozen = () => new Error('Connection terminated, because Postgres has stopped answering.');

/**
 * Ends a pool's connections when Postgres accepts them but answers nothing, as when it is frozen or cut off. A timeout
 * on each statement cannot do that, because some rightly take minutes. So when statements have waited for a while and
 * no byte has arrived, a trivial one is sent. If that gets no answer either, all fail at once until one does.
 */
export class FreezeDetector {
  private readonly sockets = new Set<Socket>();
  private timer?: NodeJS.Timeout;
  private probeSocket?: Socket;
  private bytesRead = 0;
  private silentTicks = 0;
  private isFrozen = false;

  constructor(
    private readonly connectionString: string,
    private readonly log: Pick<AppLogger, 'warn'>,
  ) {}

  /** For the pool's `stream` option. */
  readonly createSocket = (): Socket => {
    const socket = new Socket().on('close', () => this.sockets.delete(socket));
    this.sockets.add(socket);
    if (this.isFrozen) process.nextTick(() => socket.destroy(frozen()));
    return socket;
  };

  watch(pool: pg.Pool): void {
    this.timer = setInterval(() => this.tick(pool), SECOND).unref();
  }

  private tick(pool: pg.Pool): void {
    if (pool.ended) return this.stop();
    const bytesRead = [...this.sockets].reduce((sum, socket) => sum + socket.bytesRead, 0);
    const isSilent = pool.totalCount > pool.idleCount && bytesRead === this.bytesRead;
    this.bytesRead = bytesRead;
    this.silentTicks = isSilent || this.isFrozen ? this.silentTicks + 1 : 0;

    if (this.silentTicks % TICKS_PER_PROBE === TICKS_BEFORE_PROBE) this.probe(pool);
    if (this.silentTicks !== TICKS_BEFORE_GIVING_UP) return;
    this.isFrozen = true;
    this.log.warn('Postgres has stopped answering, so requests fail until it answers again');
    for (const socket of this.sockets) socket.destroy(frozen());
  }

  private probe(pool: pg.Pool): void {
    // A pooler may have no further connection to give, so one that is open is preferred.
    if (!this.isFrozen && pool.idleCount > 0) return void pool.query('SELECT 1').catch(() => undefined);
    this.probeSocket?.destroy();
    const socket = new Socket().unref();
    this.probeSocket = socket;
    const client = new pg.Client({ connectionString: this.connectionString, stream: () => socket });
    client.on('error', () => undefined);
    void client
      .connect()
      .then(() => client.query('SELECT 1'))
      // A refusal is an answer too: statements then fail by themselves, with their own cause.
      .catch(() => undefined)
      .then(() => {
        if (this.probeSocket !== socket) return;
        if (this.isFrozen) this.log.warn('Postgres answers again');
        this.isFrozen = false;
        this.silentTicks = 0;
        return client.end();
      });
  }

  /** A frozen Postgres never closes its side, which would keep this process from exiting. */
  private stop(): void {
    clearInterval(this.timer);
    for (const socket of [...this.sockets, this.probeSocket]) socket?.destroy();
    this.probeSocket = undefined;
  }
}
