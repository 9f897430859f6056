import { rm } from 'node:fs/promises';
import { query } from './postgres.js';

export default async function stopPostgres() {
  await query(process.env.TEST_DATABASE_URL, `DROP DATABASE ${process.env.TEST_TEMPLATE}`);
  if (!globalThis.embeddedPostgres) return;
  await globalThis.embeddedPostgres.cluster.stop();
  await rm(globalThis.embeddedPostgres.folder, { recursive: true });
}
