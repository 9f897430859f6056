import { Injectable } from '@nestjs/common';
import type { Origin, SignedInUser } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import type { AuditAction } from '../../platform/events/audit-event.js';
import { qrCodeUrl } from '../../platform/html/qr-code.js';
import { conflict, invalidField } from '../../platform/http/problem.js';
import { Keyring } from '../../platform/secrets/keyring.js';
import { AccountAccessService } from '../account/account-access.service.js';
import { ConfirmDto } from '../account/account.dto.js';
import { AccountService } from '../account/account.service.js';
import { totpSecretContext } from '../auth.feature.js';
import { SessionsService } from '../sessions/sessions.service.js';
import { SecondFactorService, WITHOUT_TWO_FACTOR } from './second-factor.service.js';
import { hashRecoveryCode, newRecoveryCodes, newTotpSecret, totpUri } from './totp.js';
import { RecoveryCodesDto, TwoFactorDto, TwoFactorSetupDto } from './two-factor.dto.js';

/** Turns two-factor authentication on and off for the caller's account. */
@Injectable()
export class TwoFactorService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly keyring: Keyring,
    private readonly account: AccountService,
    private readonly access: AccountAccessService,
    private readonly sessions: SessionsService,
    private readonly secondFactor: SecondFactorService,
  ) {}

  async get({ id }: SignedInUser): Promise<TwoFactorDto> {
    const user = await this.db.user.findUniqueOrThrow({ where: { id } });
    return { enabledAt: user.twoFactorEnabledAt, recoveryCodesLeft: user.recoveryCodeHashes.length };
  }

  async setUp(caller: SignedInUser, input: ConfirmDto): Promise<TwoFactorSetupDto> {
    await this.account.confirm(caller, input);
    const secret = newTotpSecret();
    const { email } = await this.account.withAccount(caller, (tx, user) => {
      // Otherwise someone who signed up with another's address could lock its owner out for good.
      if (!user.emailVerifiedAt) throw conflict('email_unverified', 'Verify your email address first.');
      checkIsOff(user);
      const encryptedTotpSecret = this.keyring.encrypt(secret, totpSecretContext(user.id));
      return tx.user.update({ where: { id: user.id }, data: { encryptedTotpSecret } });
    });
    const uri = totpUri(secret, email);
    return { secret, uri, qrCode: await qrCodeUrl(uri) };
  }

  enable(caller: SignedInUser, code: string, origin: Origin): Promise<RecoveryCodesDto> {
    const checkState = (user: Row.User) => {
      checkIsOff(user);
      if (!user.encryptedTotpSecret)
        throw conflict('two_factor_not_set_up', 'Start the setup first, and add its secret to your app.');
    };
    return this.withCode(caller, code, origin, checkState, async (tx, user) => {
      await this.sessions.endAllOf(tx, user.id, caller.sessionId);
      await tx.user.update({ where: { id: user.id }, data: { twoFactorEnabledAt: this.clock.now() } });
      return this.issueRecoveryCodes(tx, user, 'account.two_factor_enabled', origin);
    });
  }

  replaceRecoveryCodes(caller: SignedInUser, code: string, origin: Origin): Promise<RecoveryCodesDto> {
    return this.withCode(caller, code, origin, checkIsOn, (tx, user) =>
      this.issueRecoveryCodes(tx, user, 'account.recovery_codes_replaced', origin),
    );
  }

  async disable(caller: SignedInUser, code: string, origin: Origin): Promise<void> {
    await this.withCode(caller, code, origin, checkIsOn, (tx, user) =>
      this.access.update(tx, user, WITHOUT_TWO_FACTOR, 'account.two_factor_disabled', origin),
    );
  }

  private async issueRecoveryCodes(
    tx: Tx,
    user: Row.User,
    action: AuditAction,
    origin: Origin,
  ): Promise<RecoveryCodesDto> {
    const recoveryCodes = newRecoveryCodes();
    await this.access.update(
      tx,
      user,
      { recoveryCodeHashes: recoveryCodes.map(hashRecoveryCode) },
      action,
      origin,
    );
    return { recoveryCodes };
  }

  private async withCode<Result>(
    caller: SignedInUser,
    code: string,
    origin: Origin,
    checkState: (user: Row.User) => void,
    work: (tx: Tx, user: Row.User) => Promise<Result>,
  ): Promise<Result> {
    const { email } = await this.account.get(caller);
    return this.secondFactor.transaction(email, code, () =>
      this.account.withAccount(caller, async (tx, user) => {
        checkState(user);
        if (!(await this.secondFactor.spend(tx, user, code, origin)))
          throw invalidField('twoFactorCode', 'twoFactorCode is wrong, or has been used');
        return work(tx, user);
      }),
    );
  }
}

function checkIsOff({ twoFactorEnabledAt }: Row.User): void {
  if (twoFactorEnabledAt)
    throw conflict(
      'two_factor_on',
      'Two-factor authentication is already on. To change the app, turn it off first.',
    );
}

function checkIsOn({ twoFactorEnabledAt }: Row.User): void {
  if (!twoFactorEnabledAt) throw conflict('two_factor_off', 'Two-factor authentication is off.');
}
