// Prints the SQL that prisma/migrations lack to match prisma/schema. With a name, saves it as a new migration;
// without one, fails if there is any. It uses the WebAssembly build of Prisma's engine, which comes from npm.
import { randomUUID } from 'node:crypto';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as glue from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';
import { Cluster } from '#dist/platform/database/embedded/cluster.js';
import { migrate } from '#dist/platform/database/migrate.js';
import { createLogger } from '#dist/platform/logger.js';

const [name] = process.argv.slice(2);
const folder = await mkdtemp(join(tmpdir(), 'copper-schema-'));
const cluster = new Cluster(folder, process.env.COPPER_POSTGRES_BIN_DIR);
let missingSql;
try {
  const url = await cluster.start(randomUUID());
  await migrate(url, createLogger('silent'));
  const pool = createCatalogPool(url);
  missingSql = await diffToSchema(pool).finally(() => pool.end());
} finally {
  await cluster.stop();
  await rm(folder, { recursive: true });
}

if (missingSql === null) {
  console.log('The migrations match prisma/schema.');
} else if (name) {
  const path = join(
    'prisma/migrations',
    `${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}_${name}`,
  );
  await mkdir(path);
  await writeFile(join(path, 'migration.sql'), missingSql);
  console.log(`Wrote ${path}.`);
} else {
  console.error(`${missingSql}\nThe migrations lack the SQL above. Run \`npm run migration -- NAME\`.`);
  process.exitCode = 1;
}

/** @param {pg.Pool} pool */
async function diffToSchema(pool) {
  const { SchemaEngine } = await loadEngine();
  const paths = (await readdir('prisma/schema')).map((file) => join('prisma/schema', file));
  const files = await Promise.all(
    paths.map(async (path) => ({ path, content: await readFile(path, 'utf8') })),
  );
  const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool));
  const engine = await SchemaEngine.new(
    { datamodels: files.map(({ path, content }) => [path, content]) },
    () => undefined,
    adapter,
  );
  const { exitCode, stdout } = await engine.diff({
    from: { tag: 'schemaDatasource', files, configDir: '.' },
    to: { tag: 'schemaDatamodel', files },
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  return exitCode === 0 ? null : stdout;
}

/** Node 20 cannot import WebAssembly as a module, so the package's two halves are joined by hand. */
async function loadEngine() {
  const bytes = await readFile(
    new URL('schema_engine_bg.wasm', import.meta.resolve('@prisma/schema-engine-wasm')),
  );
  const { instance } = await WebAssembly.instantiate(bytes, { './schema_engine_bg.js': glue });
  glue.__wbg_set_wasm(instance.exports);
  /** @type {() => void} */ (instance.exports.__wbindgen_start)();
  return glue;
}

/**
 * Postgres's catalogs have columns of type "char", which Prisma's adapter refuses. They read well as text.
 * @param {string} connectionString
 */
function createCatalogPool(connectionString) {
  const { CHAR, TEXT } = pg.types.builtins;
  const pool = new pg.Pool({ connectionString });
  const query = pool.query.bind(pool);
  /** @type {(config: pg.QueryConfig, values: unknown[]) => Promise<pg.QueryResult>} */
  const queryAsText = async (config, values) => {
    const result = await query(config, values);
    for (const field of result.fields) if (field.dataTypeID === CHAR) field.dataTypeID = TEXT;
    return result;
  };
  return Object.assign(pool, { query: queryAsText });
}
