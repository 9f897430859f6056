import { Injectable } from '@nestjs/common';
import { addMs, Clock, HOUR } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { hmacSha256, isSameSecret, sha256 } from '../../platform/hash.js';
import { newToken } from '../../platform/ids.js';

/** A solution takes 32,768 hashes on average. */
export const CHALLENGE_BITS = 15;
const LIFETIME = HOUR;

/**
 * Proof of work. A challenge is signed and not stored. Its solution is the challenge, a dot and a number, such that the
 * SHA-256 of the whole starts with `CHALLENGE_BITS` zero bits.
 */
@Injectable()
export class Challenges {
  constructor(
    private readonly clock: Clock,
    private readonly settings: Settings,
  ) {}

  create(formId: string): string {
    const subject = `${addMs(this.clock.now(), LIFETIME).getTime()}.${newToken()}`;
    return `${subject}.${this.sign(formId, subject)}`;
  }

  /** For a right solution, a hash that is the same for all solutions of its challenge. */
  check(formId: string, solution = ''): string | null {
    const [, subject = '', expiresAt, signature] =
      /^((\d+)\.[\w-]+)\.([\w-]+)\.\d{1,15}$/.exec(solution) ?? [];
    const isOurs =
      isSameSecret(signature, this.sign(formId, subject)) && Number(expiresAt) > this.clock.now().getTime();
    return isOurs && Math.clz32(parseInt(sha256(solution).slice(0, 8), 16)) >= CHALLENGE_BITS
      ? sha256(subject)
      : null;
  }

  private sign(formId: string, subject: string): string {
    return hmacSha256(
      this.settings.env.COPPER_JWT_SECRET,
      `form challenge:${formId}:${subject}`,
      'base64url',
    );
  }
}
