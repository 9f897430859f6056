import { Injectable } from '@nestjs/common';
import type { Origin } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { conflict, unauthorized } from '../../platform/http/problem.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { Keyring, UndecryptableError } from '../../platform/secrets/keyring.js';
import { AccountAccessService, type ChangeContext } from '../account/account-access.service.js';
import { totpSecretContext } from '../auth.feature.js';
import { findTotpStep, hashRecoveryCode } from './totp.js';

export const WITHOUT_TWO_FACTOR = {
  encryptedTotpSecret: null,
  twoFactorEnabledAt: null,
  lastTotpStep: null,
  recoveryCodeHashes: [],
};

/** Checks the codes of an authenticator app and recovery codes. Every way to sign in goes through it. */
@Injectable()
export class SecondFactorService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly keyring: Keyring,
    private readonly limits: RateLimitService,
    private readonly access: AccountAccessService,
  ) {}

  /**
   * The transaction in which `check` is called. The try is counted outside of it, so that a rollback gives none for
   * free. Call it only after the first factor has been proved, or a stranger could use up an account's tries.
   */
  async transaction<Result>(
    email: string,
    code: string | undefined,
    work: (tx: Tx) => Promise<Result>,
  ): Promise<Result> {
    if (code === undefined) return this.db.transaction(work);
    await this.limits.consume('twoFactorCodesByAddress', email);
    const result = await this.db.transaction(work);
    await this.limits.reset('twoFactorCodesByAddress', email);
    return result;
  }

  /** For a sign-in. The caller holds the account's lock. */
  async check(tx: Tx, user: Row.User, code: string | undefined, origin: Origin): Promise<void> {
    if (!user.twoFactorEnabledAt) return;
    if (code === undefined)
      throw unauthorized(
        'This account has two-factor authentication. Send the request again with twoFactorCode.',
        'two_factor_required',
      );
    if (!(await this.spend(tx, user, code, origin)))
      throw unauthorized(
        'The authentication code is wrong, or has been used. Wait for the next one.',
        'invalid_two_factor_code',
      );
  }

  /** Uses up a code of either kind. Gives false if it is wrong or has been used. */
  async spend(tx: Tx, user: Row.User, code: string, change: ChangeContext): Promise<boolean> {
    const hash = hashRecoveryCode(code);
    const recoveryCodeHashes = user.recoveryCodeHashes.filter((each) => each !== hash);
    // Recovery codes come first, so that they work even if the secret can no longer be decrypted.
    if (recoveryCodeHashes.length < user.recoveryCodeHashes.length) {
      await this.access.update(tx, user, { recoveryCodeHashes }, 'account.recovery_code_used', change);
      return true;
    }
    const step = findTotpStep(this.secretOf(user), code, this.clock.now());
    if (step === null || step <= (user.lastTotpStep ?? 0)) return false;
    await tx.user.update({ where: { id: user.id }, data: { lastTotpStep: step } });
    return true;
  }

  private secretOf({ id, encryptedTotpSecret }: Row.User): string {
    try {
      return this.keyring.decrypt(encryptedTotpSecret ?? '', totpSecretContext(id));
    } catch (error) {
      if (!(error instanceof UndecryptableError)) throw error;
      throw conflict(
        'secret_unreadable',
        `Copper cannot read your authenticator's secret: ${error.message}. Use a recovery code.`,
      );
    }
  }
}
