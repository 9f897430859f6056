import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { unauthorized } from '../../platform/http/problem.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { InvitationsService } from '../../teams/invitations/invitations.service.js';
import { TeamsService } from '../../teams/teams.service.js';
import { AccountAccessService } from '../account/account-access.service.js';
import type { SessionDto } from '../auth.dto.js';
import { hashPassword, isPasswordRight } from '../passwords.js';
import { SessionsService } from '../sessions/sessions.service.js';
import type { SignInOrigin } from '../sessions/sign-in-origin.js';
import { SecondFactorService } from '../two-factor/second-factor.service.js';
import { FIRST_TEAM_NAME, RegistrationService } from './registration.service.js';
import type { LogInDto, SignedUpDto, SignUpDto } from './sign-in.dto.js';

@Injectable()
export class PasswordSignInService {
  constructor(
    private readonly db: Database,
    private readonly limits: RateLimitService,
    private readonly registration: RegistrationService,
    private readonly access: AccountAccessService,
    private readonly sessions: SessionsService,
    private readonly secondFactor: SecondFactorService,
    private readonly teams: TeamsService,
    private readonly invitations: InvitationsService,
  ) {}

  async signUp(
    { email, password, name, teamName, invitation }: SignUpDto,
    origin: SignInOrigin,
  ): Promise<SignedUpDto> {
    const passwordHash = await hashPassword(password);
    return this.db.transaction(async (tx) => {
      if (invitation) await this.invitations.findFor(tx, email, invitation);
      const user = await this.registration.register(
        tx,
        { email, name, passwordHash },
        { isProved: invitation !== undefined },
      );
      if (invitation && teamName) await this.teams.create(user.id, teamName, origin);
      const team = invitation
        ? await this.invitations.accept(tx, user, invitation, origin)
        : await this.teams.create(user.id, teamName ?? FIRST_TEAM_NAME, origin);
      return { ...(await this.sessions.open(tx, user, 'password', origin)), team };
    });
  }

  async logIn({ email, password, twoFactorCode }: LogInDto, origin: SignInOrigin): Promise<SessionDto> {
    const refusal = unauthorized('The email address or the password is wrong.', 'invalid_credentials');
    const checkedHash = await this.check(email, password);
    if (!checkedHash) throw refusal;
    return this.secondFactor.transaction(email, twoFactorCode, async (tx) => {
      const user = await this.access.lock(tx, email);
      if (user?.passwordHash !== checkedHash) throw refusal;
      await this.secondFactor.check(tx, user, twoFactorCode, origin);
      return this.sessions.open(tx, user, 'password', origin);
    });
  }

  /** Gives the hash that the password matched, so that a transaction can make sure that it is still the current one. */
  async check(email: string, password: string): Promise<string | null> {
    await this.limits.consume('passwordsByAddress', email);
    const passwordHash = (await this.db.user.findUnique({ where: { email } }))?.passwordHash ?? null;
    if (!(await isPasswordRight(password, passwordHash))) return null;
    await this.limits.reset('passwordsByAddress', email);
    return passwordHash;
  }
}
