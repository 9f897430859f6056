import { Injectable } from '@nestjs/common';
import type { Origin } from '../../platform/access/scope.js';
import { addMs, Clock, MINUTE } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { advisoryLock } from '../../platform/database/sql.js';
import { conflict, forbidden, orNotFound, unauthorized } from '../../platform/http/problem.js';
import { Keyring, UndecryptableError } from '../../platform/secrets/keyring.js';
import { AccountAccessService } from '../account/account-access.service.js';
import { SessionDto } from '../auth.dto.js';
import { SessionsService } from '../sessions/sessions.service.js';
import type { SignInOrigin } from '../sessions/sign-in-origin.js';
import { RegistrationService } from '../sign-in/registration.service.js';
import { SecondFactorService } from '../two-factor/second-factor.service.js';
import { admittedAddressOf, SSO_REFUSALS } from './identity-rules.js';
import { OidcProvider, type OidcChecks, type OidcIdentity } from './oidc-provider.js';
import { SsoLogInDto } from './sso.dto.js';

export const SSO_STEP_LIFETIME = 10 * MINUTE;

/** What the browser carries from one step to the next. It is encrypted, so that any replica can take the next step. */
interface Sealed {
  attempt: OidcChecks & { next: string };
  /** The provider has vouched for this account, which still needs its second factor. */
  ticket: { userId: string; email: string };
}

export type SsoOutcome = { next: string } & ({ session: SessionDto } | { ticket: string });

@Injectable()
export class SsoService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly keyring: Keyring,
    private readonly provider: OidcProvider,
    private readonly registration: RegistrationService,
    private readonly access: AccountAccessService,
    private readonly secondFactor: SecondFactorService,
    private readonly sessions: SessionsService,
  ) {}

  async start(next: string): Promise<{ url: string; attempt: string }> {
    const { url, checks } = await this.provider.start();
    return { url, attempt: this.seal('attempt', { ...checks, next }) };
  }

  async finish(attempt: string, query: string, origin: SignInOrigin): Promise<SsoOutcome> {
    const { next, ...checks } = this.unseal('attempt', attempt);
    const identity = await this.provider.finish(query, checks);
    return this.db.transaction(async (tx) => {
      const user = await this.accountOf(tx, identity, origin);
      return user.twoFactorEnabledAt
        ? { next, ticket: this.ticketFor(user) }
        : { next, session: await this.sessions.open(tx, user, 'sso', origin) };
    });
  }

  ticketFor({ id, email }: Pick<Row.User, 'id' | 'email'>): string {
    return this.seal('ticket', { userId: id, email });
  }

  logInWithTicket({ ticket, twoFactorCode }: SsoLogInDto, origin: SignInOrigin): Promise<SessionDto> {
    const { userId, email } = this.unseal('ticket', ticket);
    return this.secondFactor.transaction(email, twoFactorCode, async (tx) => {
      const user = await this.access.lock(tx, email);
      // A ticket can be sent again, so it must never be enough on its own.
      if (user?.id !== userId || !user.twoFactorEnabledAt) throw expired();
      await this.secondFactor.check(tx, user, twoFactorCode, origin);
      return this.sessions.open(tx, user, 'sso', origin);
    });
  }

  /** The address finds the account only the first time. After that the provider's id does, even if the address changes. */
  private async accountOf(tx: Tx, identity: OidcIdentity, origin: Origin): Promise<Row.User> {
    const { issuer, subject, name } = identity;
    const domains = this.settings.env.COPPER_OIDC_DOMAINS;
    const address = admittedAddressOf(identity, domains);
    await advisoryLock(tx, `sso:${subject}`);
    const linked = await tx.ssoIdentity.findUnique({
      where: { issuer_subject: { issuer, subject } },
      include: { user: true },
    });
    if (linked && ('email' in address || domains.length === 0))
      return orNotFound(await this.access.lock(tx, linked.user.email), 'account');
    if ('refusal' in address) throw forbidden(SSO_REFUSALS[address.refusal], address.refusal);

    const { user } = await this.registration.findOrRegisterOwner(tx, { email: address.email, name }, origin);
    // Companies give a former employee's address to someone new, who must not inherit the account.
    if ((await tx.ssoIdentity.count({ where: { userId: user.id, issuer } })) > 0)
      throw conflict(
        'sso_linked_to_another',
        'The account with this address is linked to another user of the provider.',
      );
    const ssoIdentities = { create: { issuer, subject, createdAt: this.clock.now() } };
    return this.access.update(tx, user, { ssoIdentities }, 'account.sso_linked', origin);
  }

  private seal<Kind extends keyof Sealed>(kind: Kind, value: Sealed[Kind]): string {
    const expiresAt = addMs(this.clock.now(), SSO_STEP_LIFETIME).getTime();
    return this.keyring.encrypt(JSON.stringify({ value, expiresAt }), `sso-${kind}`);
  }

  private unseal<Kind extends keyof Sealed>(kind: Kind, sealed: string): Sealed[Kind] {
    try {
      const { value, expiresAt } = JSON.parse(this.keyring.decrypt(sealed, `sso-${kind}`)) as {
        value: Sealed[Kind];
        expiresAt: number;
      };
      if (expiresAt > this.clock.now().getTime()) return value;
    } catch (error) {
      if (!(error instanceof UndecryptableError)) throw error;
    }
    throw expired();
  }
}

const expired = () => unauthorized('This sign-in has expired. Start it again.', 'sso_expired');
