import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { Cluster } from '#dist/platform/database/embedded/cluster.js';
import { makeCertificate } from './certificate.js';
import { startChild } from './child.js';

/**
 * @typedef {object} Testbed
 * @property {string} url Copper's.
 * @property {import('./child.js').Child} copper
 * @property {(script: string) => Promise<import('./child.js').Child>} start
 * @property {string} databaseUrl
 * @property {string} encryptionKey
 * @property {Record<string, string>} storage The settings with which another Copper process joins this one.
 * @property {(text: string, values?: unknown[]) => Promise<any[]>} query
 */

/**
 * Runs `work` with Copper on a new embedded Postgres. Both have their default settings, so commits are durable.
 * @template Result
 * @param {(testbed: Testbed) => Promise<Result>} work
 * @param {Record<string, string>} [settings] Other settings than the defaults.
 */
export async function withTestbed(work, settings) {
  const folder = await mkdtemp(join(tmpdir(), 'copper-bench-'));
  const certificate = makeCertificate(folder);
  const cluster = new Cluster(join(folder, 'postgres'));
  const encryptionKey = randomBytes(32).toString('hex');
  /** @type {Array<() => Promise<unknown>>} */
  const cleanUps = [() => rm(folder, { recursive: true }), () => cluster.stop()];
  const cleanUp = async () => {
    while (cleanUps.length > 0) await cleanUps.pop()?.();
  };
  // Without this, Ctrl-C would leave Postgres running.
  const onInterrupt = () => void cleanUp().finally(() => process.exit(130));
  process.on('SIGINT', onInterrupt);
  /** @type {Testbed['start']} */
  const start = async (script) => {
    const child = await startChild(script, certificate);
    cleanUps.push(child.stop);
    return child;
  };
  try {
    const databaseUrl = await cluster.start(randomBytes(16).toString('hex'));
    const pool = new pg.Pool({ connectionString: databaseUrl });
    cleanUps.push(() => pool.end());
    const copper = await start('copper');
    const storage = {
      DATABASE_URL: databaseUrl,
      COPPER_ENCRYPTION_KEYS: encryptionKey,
      COPPER_JWT_SECRET: encryptionKey,
    };
    const url = await copper.ask('serve', { ...storage, ...settings });
    /** @type {Testbed['query']} */
    const query = async (text, values) => (await pool.query(text, values)).rows;
    return await work({ url, copper, start, databaseUrl, encryptionKey, storage, query });
  } finally {
    await cleanUp();
    process.off('SIGINT', onInterrupt);
  }
}
