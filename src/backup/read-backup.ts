import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import split from 'split2';
import { isObject } from '../format/text/json.js';
import { OperatorError } from '../platform/operator-error.js';
import { decrypt, isEncrypted } from './encryption.js';
import { END_OF_TABLE, FORMAT, FORMAT_VERSION, HEADER, type Header } from './format.js';

export interface Backup {
  header: Header;
  /** The rows of the next table. */
  nextRows: () => AsyncGenerator<string>;
  /** Call it before committing: gzip's checksum comes last. */
  finish: () => Promise<void>;
}

export async function withBackup<Result>(
  path: string,
  passphrase: string | undefined,
  work: (backup: Backup) => Promise<Result>,
): Promise<Result> {
  const damaged = (reason: string) =>
    new OperatorError(`${path} is damaged, or is no Copper backup: ${reason}.`);
  const unreadable = ({ code }: NodeJS.ErrnoException) =>
    new OperatorError(`${path} cannot be read (${code}).`);
  const needsPassphrase = await isEncrypted(path).catch((error: Error) => {
    throw unreadable(error);
  });
  if (needsPassphrase && !passphrase) {
    throw new OperatorError(
      `${path} is encrypted. Give its passphrase in COPPER_BACKUP_PASSPHRASE, or with --passphrase-file.`,
    );
  }
  const file = createReadStream(path);
  const gzipped = needsPassphrase && passphrase ? Readable.from(decrypt(file, passphrase)) : file;
  const stream = pipeline(gzipped, createGunzip(), split(/\n/), () => file.destroy());
  const lines = stream[Symbol.asyncIterator]() as AsyncIterator<string, undefined>;

  async function nextLine(): Promise<string | undefined> {
    try {
      return (await lines.next()).value;
    } catch (error) {
      if (error instanceof OperatorError) throw error;
      const failure = error as NodeJS.ErrnoException;
      throw failure.syscall ? unreadable(failure) : damaged(failure.message);
    }
  }
  async function* nextRows(): AsyncGenerator<string> {
    for (let line = await nextLine(); line !== END_OF_TABLE; line = await nextLine()) {
      if (line === undefined) throw damaged('it ends early');
      yield `${line}\n`;
    }
  }
  async function finish(): Promise<void> {
    if ((await nextLine()) !== undefined) throw damaged('it goes on after its last table');
  }

  try {
    const sent = parseOrNull((await nextLine()) ?? '');
    if (isObject(sent) && sent.format === FORMAT && Number(sent.version) > FORMAT_VERSION)
      throw new OperatorError(`${path} was made by a later version. Upgrade Copper.`);
    const header = HEADER.safeParse(sent).data;
    if (!header) throw damaged('its first line is no valid header');
    return await work({ header, nextRows, finish });
  } finally {
    stream.destroy();
  }
}

function parseOrNull(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}
