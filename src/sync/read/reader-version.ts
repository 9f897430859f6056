import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { join } from 'node:path';
import { sha256 } from '../../platform/hash.js';
import { VERSION } from '../../platform/package-info.js';

const folder = fileURLToPath(new URL('../../format', import.meta.url));
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.js'),
);

/**
 * A hash of the reading code. When it changes, unchanged content is read again. It is computed and not a constant, so
 * that nobody has to remember to raise it.
 */
export const READER_VERSION = sha256(
  VERSION +
    files
      .sort()
      .map((name) => readFileSync(join(folder, name), 'utf8'))
      .join(''),
).slice(0, 16);
