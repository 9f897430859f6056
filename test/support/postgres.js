import { randomUUID } from 'node:crypto';
import pg from 'pg';

export async function query(connectionString, text, values) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

export function withDatabase(name) {
  return Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: name }).href;
}

/** A migrated database of its own, unless `options` asks for another. */
export async function createDatabase(options = `TEMPLATE ${process.env.TEST_TEMPLATE}`) {
  const name = `copper_test_${randomUUID().replaceAll('-', '')}`;
  const administer = (text) => query(process.env.TEST_DATABASE_URL, text);
  await administer(`CREATE DATABASE ${name} ${options}`);
  // Far from UTC, so that code that relies on the session's zone fails.
  await administer(`ALTER DATABASE ${name} SET timezone = 'Pacific/Chatham'`);
  const url = withDatabase(name);
  const pool = poolFor(url);
  return {
    name,
    url,
    administer,
    query: async (text, values) => (await pool.query(text, values)).rows,
    drop: () => pool.end().then(() => administer(`DROP DATABASE ${name} WITH (FORCE)`)),
  };
}

/** Tests end connections on purpose. */
export const poolFor = (connectionString) => new pg.Pool({ connectionString }).on('error', () => {});
