import { createHash, randomUUID } from 'node:crypto';
import { clientFor } from './client.js';
import { until } from './until.js';

export const anEvent = (fields = {}) => ({
  message: 'opened',
  level: 'info',
  session_id: randomUUID(),
  client_event_id: randomUUID(),
  ...fields,
});

export const aMetric = (phase, ms, fields = {}) =>
  anEvent({ message: `metric:checkout:${phase}`, custom_attributes: { duration_ms: String(ms) }, ...fields });

export const anError = (message, fields = {}) => anEvent({ level: 'error', message, ...fields });

/** An app of a site, with a client for each kind of key below /v1. */
export async function addApp(copper, site, settings = {}) {
  const app = await site.ok('post', '/apps', { name: 'Server', platform: 'backend', ...settings });
  const withKey = async (type) => {
    const key = await site.ok('post', `/apps/${app.id}/keys`, { type });
    return { ...clientFor(copper.url, key.key, '/v1'), id: key.id };
  };
  const client = await withKey('client');
  const importer = await withKey('import');
  const ingest = (...events) => client.ok('post', '/ingest', { bundle_id: settings.bundleId, events });
  return {
    ...app,
    site,
    client,
    importer,
    ingest,
    import: (...events) => importer.ok('post', '/import', { events }),
    claim: (anonymous_id, user_id) => client.ok('post', '/identity/claim', { anonymous_id, user_id }),
    reserve: (bytes, fields = {}) =>
      client.post('/ingest/attachment', {
        client_event_id: randomUUID(),
        original_filename: 'crash.log',
        content_type: 'text/plain',
        size_bytes: bytes.length,
        sha256: createHash('sha256').update(bytes).digest('hex'),
        ...fields,
      }),
    upload: ({ upload_url }, bytes) =>
      clientFor(upload_url, client.token).put('', bytes).type('application/octet-stream'),
  };
}

/** An app in a site and a team of its own. `reader` has an API key for that site. */
export async function newApp(copper, settings = {}) {
  const site = await copper.site();
  const { key } = await site.team.addKey({ siteId: site.id });
  return { ...(await addApp(copper, site, settings)), reader: clientFor(copper.url, key, '/v1') };
}

const untilNoRows = (copper, rows, values) =>
  until(async () => {
    copper.poll();
    return (await copper.database.query(`SELECT FROM ${rows} LIMIT 1`, values)).length === 0;
  });

/** Waits until the site's errors are in issues, and gives those. */
export async function issuesOf(copper, site, query = '') {
  await untilNoRows(copper, 'error_backlogs WHERE site_id = $1', [site.id]);
  return site.list(`/issues?${query}`);
}

/** Rebuilds the rollups of all hours that have ended. */
export function rollUp(copper) {
  copper.clock.advance(21_000);
  return untilNoRows(copper, 'stale_metric_days WHERE due_at <= $1', [copper.clock.now()]);
}

export const QUESTIONS = [
  { id: 'score', type: 'nps', title: 'Would you recommend us?', required: true },
  { id: 'ease', type: 'rating', title: 'How easy was it?' },
  {
    id: 'uses',
    type: 'multi_choice',
    title: 'What for?',
    options: [
      { id: 'home', label: 'Home' },
      { id: 'work', label: 'Work' },
    ],
  },
  { id: 'why', type: 'text', title: 'Why?' },
];
