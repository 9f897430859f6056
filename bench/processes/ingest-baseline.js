// The baseline for ingest: it checks nothing, finds no duplicates, and stores each batch with one statement.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import pg from 'pg';
import { answerParent } from '../support/child.js';

const COLUMNS = Object.entries({
  client_event_id: 'uuid',
  session_id: 'uuid',
  user_id: 'text',
  level: 'text',
  message: 'text',
  custom_attributes: 'jsonb',
  screen_name: 'text',
  environment: 'text',
  os_version: 'text',
  app_version: 'text',
  device_model: 'text',
  timestamp: 'timestamptz',
});

answerParent({
  async serve(databaseUrl) {
    const pool = new pg.Pool({ connectionString: databaseUrl });
    await pool.query(`
      CREATE TABLE baseline_events (${COLUMNS.map((column) => column.join(' '))});
      CREATE INDEX ON baseline_events (timestamp);
      CREATE INDEX ON baseline_events (client_event_id)`);
    const arrays = COLUMNS.map(([, type], index) => `$${index + 1}::${type}[]`);
    const text = `INSERT INTO baseline_events SELECT * FROM unnest(${arrays})`;

    const server = createServer(async (request, response) => {
      const { events } = /** @type {{ events: Array<Record<string, unknown>> }} */ (await json(request));
      await pool.query({
        name: 'insert',
        text,
        values: COLUMNS.map(([name]) => events.map((event) => event[name])),
      });
      response.end(`{"accepted":${events.length}}`);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}/`;
  },
});
