import { setTimeout as sleep } from 'node:timers/promises';
import { v7 as newId } from 'uuid';
import { TokenCipher } from '#dist/integrations/token-cipher.js';
import { Keyring, parseKey } from '#dist/platform/secrets/keyring.js';

export const TOKEN = 'the-token-of-every-site';
export const HOSTS = 250;
const SITES_PER_TEAM = 20;

/** @typedef {import('./testbed.js').Testbed} Testbed */
/** @typedef {{ url: string, status: string, changed: boolean, notModified: boolean, start: number, duration: number }} Run Times in ms. */

/**
 * Connects a site for each URL, with a stored token and the default settings. None is due yet.
 * @type {(testbed: Testbed, urls: string[]) => Promise<void>}
 */
export async function addSites({ query, encryptionKey }, urls) {
  const cipher = new TokenCipher(new Keyring([parseKey(encryptionKey) ?? []].flat()));
  let teamId = '';
  const rows = urls.map((url, index) => {
    const site = { teamId: (teamId = index % SITES_PER_TEAM ? teamId : newId()), siteId: newId() };
    return { ...site, url, token: cipher.encrypt(site, TOKEN) };
  });
  await query(
    `WITH new AS (SELECT * FROM json_to_recordset($1) AS new("teamId" uuid, "siteId" uuid, url text, token text)),
     teams AS (
       INSERT INTO teams (id, slug, name, created_at)
       SELECT DISTINCT "teamId", 't' || "teamId", 'Team', now() FROM new
     ), sites AS (
       INSERT INTO sites (team_id, id, slug, name, created_at, updated_at)
       SELECT "teamId", "siteId", 's' || "siteId", 'Site', now(), now() FROM new
     )
     INSERT INTO integrations (team_id, site_id, source, url, auth_mode, encrypted_token, enabled, interval_minutes,
       timeout_seconds, status_map, created_at, updated_at)
     SELECT "teamId", "siteId", 'copper', url, 'bearer', token, true, 15, 10, '{}', now(), now() FROM new`,
    [JSON.stringify(rows)],
  );
}

/**
 * Makes these sites due at once and the others never, and gives their runs, with times counted from that moment.
 * @type {(testbed: Testbed, urls: string[]) => Promise<Run[]>}
 */
export async function syncAll({ query }, urls) {
  const dueAt = new Date();
  await query('UPDATE integrations SET next_sync_at = CASE WHEN url = ANY($1) THEN $2::timestamptz END', [
    urls,
    dueAt,
  ]);
  const waiting = `SELECT FROM integrations
    WHERE next_sync_at IS NOT NULL AND GREATEST(last_success_at, last_error_at, '-infinity') < $1 LIMIT 1`;
  while ((await query(waiting, [dueAt])).length > 0) await sleep(Math.max(200, urls.length / 50));
  const runs = await query(
    `SELECT DISTINCT ON (site_id) url, status, changed, not_modified AS "notModified", duration_ms AS duration,
       1000 * extract(epoch FROM started_at - $1)::float8 AS start
     FROM sync_runs JOIN integrations USING (team_id, site_id) WHERE started_at >= $1 ORDER BY site_id, started_at`,
    [dueAt],
  );
  if (runs.length !== urls.length) throw new Error(`${urls.length} sites were due, and ${runs.length} ran.`);
  return runs;
}

/**
 * Throws unless every run succeeded in the expected way, because the rate would otherwise be meaningless.
 * @type {(runs: Run[], expected: 'changed' | 'unchanged' | 'not modified') => Run[]}
 */
export function checked(runs, expected) {
  const outcomeOf = (/** @type {Run} */ run) =>
    run.changed ? 'changed' : run.notModified ? 'not modified' : 'unchanged';
  const odd = runs.find((run) => run.status !== 'succeeded' || outcomeOf(run) !== expected);
  if (odd) throw new Error(`A run went wrong: ${JSON.stringify(odd)}`);
  return runs;
}

/** @type {(run: Run) => number} */
export const endOf = ({ start, duration }) => start + duration;
