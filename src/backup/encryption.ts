// An encrypted backup is an ordinary one inside an age file (https://age-encryption.org/v1), which other tools can open.
import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { Decrypter, Encrypter } from 'age-encryption';
import { OperatorError } from '../platform/operator-error.js';

const AGE_HEADER = 'age-encryption.org/';

export async function isEncrypted(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(AGE_HEADER.length)).finally(() => file.close());
  return buffer.toString('latin1') === AGE_HEADER;
}

export async function* encrypt(plain: AsyncIterable<Buffer>, passphrase: string): AsyncGenerator<Uint8Array> {
  const encrypter = new Encrypter();
  encrypter.setPassphrase(passphrase);
  yield* await encrypter.encrypt(toWebStream(plain));
}

export async function* decrypt(
  encrypted: AsyncIterable<Buffer>,
  passphrase: string,
): AsyncGenerator<Uint8Array> {
  const decrypter = new Decrypter();
  decrypter.addPassphrase(passphrase);
  yield* await decrypter.decrypt(toWebStream(encrypted)).catch(() => {
    throw new OperatorError('The passphrase is wrong, or the start of the file is damaged.');
  });
}

/** Node would otherwise take the stream's size in bytes for a number of chunks, and read that many ahead. */
const toWebStream = (chunks: AsyncIterable<Buffer>) =>
  Readable.toWeb(Readable.from(chunks), { strategy: { highWaterMark: 1 } }) as ReadableStream<Uint8Array>;
