import { randomUUID } from 'node:crypto';
import { argon2id, hash, verify } from 'argon2';

/** OWASP's minimum for argon2id: 19 MiB, two passes, one lane. */
const COST = { type: argon2id, memoryCost: 19_456, timeCost: 2, parallelism: 1 } as const;

export const TYPED_PASSWORD = { max: 256, exact: true };
export const NEW_PASSWORD = { ...TYPED_PASSWORD, min: 8 };

let decoyHash: Promise<string> | undefined;

/** Normalised, because keyboards differ in how they compose accented letters. */
export const hashPassword = (password: string): Promise<string> => hash(password.normalize('NFKC'), COST);

/** Takes as long without a hash as with one, so that the time does not reveal who has an account. */
export async function isPasswordRight(
  password: string,
  storedHash: string | null | undefined,
): Promise<boolean> {
  decoyHash ??= hashPassword(randomUUID());
  const matches = await verify(storedHash ?? (await decoyHash), password.normalize('NFKC'));
  return matches && !!storedHash;
}
