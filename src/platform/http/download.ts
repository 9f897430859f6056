import { EventEmitter, once } from 'node:events';
import { Readable } from 'node:stream';
import { KIB } from '../../format/limits.js';
import { MINUTE } from '../clock.js';
import { Spool } from '../spool.js';

const CHUNK_BYTES = 256 * KIB;
/** A client that takes nothing for this long is cut off, or it would keep its file and its team's slot. */
const MAX_STALL = 2 * MINUTE;

/** A stream whose writer never waits for its reader. What has not been read yet is kept in a temporary file. */
export class Download extends Readable {
  readonly progress = new EventEmitter();
  private readonly spool = new Spool();
  private stalled?: NodeJS.Timeout;
  private sentSize = 0;
  private isComplete = false;

  constructor() {
    super();
    // The response reports errors. One that comes before it has this stream must not end the process.
    this.on('error', () => undefined);
  }

  /** Throws once the client is gone. */
  async append(bytes: Uint8Array): Promise<void> {
    await this.spool.append(bytes);
    this.progress.emit('progress');
  }

  finish(): void {
    this.isComplete = true;
    this.progress.emit('progress');
  }

  override _read(): void {
    this.nextChunk().then(
      (chunk) => this.push(chunk),
      (error: Error) => this.destroy(error),
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.stalled);
    void this.spool.close().then(() => done(error));
  }

  private async nextChunk(): Promise<Buffer | null> {
    clearTimeout(this.stalled);
    while (this.sentSize === this.spool.size && !this.isComplete) await once(this.progress, 'progress');
    if (this.sentSize === this.spool.size) return null;
    const chunk = await this.spool.read(this.sentSize, this.sentSize + CHUNK_BYTES);
    this.sentSize += chunk.length;
    this.stalled = setTimeout(
      () => this.destroy(new Error('The client stopped reading.')),
      MAX_STALL,
    ).unref();
    return chunk;
  }
}
