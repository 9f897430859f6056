// The baseline for requests: the least work with which a server could answer them.
import { once } from 'node:events';
import { createServer } from 'node:http';
import pg from 'pg';
import { LISTED_COLUMNS } from '#dist/roadmap/items/items.store.js';
import { answerParent } from '../support/child.js';

/** @param {() => Buffer | Promise<Buffer>} bodyOf */
async function serve(bodyOf) {
  const server = createServer(async (_, response) => {
    const body = await bodyOf();
    response.writeHead(200, { 'content-type': 'application/json', 'content-length': body.length }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}/`;
}

answerParent({
  bytes: (bytes) => serve(() => bytes),

  list({ databaseUrl, teamId }) {
    const pool = new pg.Pool({ connectionString: databaseUrl });
    const query = `SELECT ${LISTED_COLUMNS.text}, sort_title AS "sortTitle" FROM roadmap_items item
      WHERE team_id = $1 AND removed_at IS NULL AND item.date IS NOT NULL ORDER BY item.date DESC, id DESC LIMIT 51`;
    return serve(async () =>
      Buffer.from(JSON.stringify({ data: (await pool.query(query, [teamId])).rows.slice(0, 50) })),
    );
  },
});
