import { Secret, TOTP } from 'otpauth';
import { sha256 } from '../../platform/hash.js';

const RECOVERY_CODES = 10;

export const newTotpSecret = (): string => new Secret({ size: 20 }).base32;

/** SHA-1, six digits and 30 seconds, because several authenticator apps ignore any other settings. */
const totpFor = (secret: string, label = '') => new TOTP({ issuer: 'Copper', label, secret });

export const totpUri = (secret: string, email: string): string => totpFor(secret, email).toString();

/** The 30-second step in which the code is right, or `null`. The steps before and after count, as clocks differ. */
export function findTotpStep(secret: string, code: string, now: Date): number | null {
  const token = withoutSeparators(code);
  if (!/^\d{6}$/.test(token)) return null;
  const totp = totpFor(secret);
  const timestamp = now.getTime();
  const offset = totp.validate({ token, timestamp, window: 1 });
  return offset === null ? null : totp.counter({ timestamp }) + offset;
}

/** Each has 80 random bits, so a plain hash of it cannot be reversed by guessing. */
export function newRecoveryCodes(): string[] {
  return Array.from({ length: RECOVERY_CODES }, () =>
    new Secret({ size: 10 }).base32.toLowerCase().replace(/.{4}(?!$)/g, '$&-'),
  );
}

export const hashRecoveryCode = (code: string): string => sha256(withoutSeparators(code).toLowerCase());

const withoutSeparators = (code: string) => code.normalize('NFKC').replace(/[\s-]/g, '');
