import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import envPaths from 'env-paths';
import { OperatorError } from '../platform/operator-error.js';

interface Credentials {
  url: string;
  key: string;
}

const FILE = join(envPaths('copper', { suffix: '' }).config, 'credentials.json');

export async function saveCredentials(credentials: Credentials): Promise<string> {
  await mkdir(dirname(FILE), { recursive: true, mode: 0o700 });
  // The mode applies only to a new file.
  await rm(FILE, { force: true });
  await writeFile(FILE, `${JSON.stringify(credentials, null, 2)}\n`, { mode: 0o600 });
  return FILE;
}

/**
 * Uses the given URL and key, or else those that `copper login` saved. The saved key is sent only to the server that
 * issued it.
 */
export async function credentialsFor(given: Partial<Credentials>): Promise<Credentials> {
  const saved = await readFile(FILE, 'utf8')
    .then((text) => JSON.parse(text) as Credentials)
    .catch(() => null);
  const url = given.url || saved?.url;
  if (!url) throw new OperatorError('Name the server with --url or COPPER_URL, or run `copper login`.');
  const key =
    given.key || (saved && URL.parse(saved.url)?.origin === URL.parse(url)?.origin ? saved.key : null);
  if (!key) throw new OperatorError('Give an API key with --key or COPPER_API_KEY, or run `copper login`.');
  return { url, key };
}
