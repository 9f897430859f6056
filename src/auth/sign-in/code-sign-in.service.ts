import { Injectable } from '@nestjs/common';
import { ApiKeysService } from '../../api-keys/api-keys.service.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { orNotFound, Problem } from '../../platform/http/problem.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import type { TeamDto } from '../../teams/team.dto.js';
import { TeamsService } from '../../teams/teams.service.js';
import { AccountAccessService } from '../account/account-access.service.js';
import { twoFactorSetupRequired } from '../guard/scope-resolver.js';
import { hashPassword } from '../passwords.js';
import { SessionsService } from '../sessions/sessions.service.js';
import type { SignInOrigin } from '../sessions/sign-in-origin.js';
import { SecondFactorService } from '../two-factor/second-factor.service.js';
import { CodesService } from './codes.service.js';
import { RegistrationService } from './registration.service.js';
import type {
  CodeLogInDto,
  CodeSessionDto,
  KeyLoggedInDto,
  KeyLogInDto,
  ResetPasswordDto,
} from './sign-in.dto.js';

const PERSONAL_KEY_DAYS = 90;

/**
 * Exchanges a mailed code for a session, a new password or a personal key. Each creates the account if there is none.
 */
@Injectable()
export class CodeSignInService {
  constructor(
    private readonly codes: CodesService,
    private readonly limits: RateLimitService,
    private readonly registration: RegistrationService,
    private readonly access: AccountAccessService,
    private readonly sessions: SessionsService,
    private readonly secondFactor: SecondFactorService,
    private readonly teams: TeamsService,
    private readonly keys: ApiKeysService,
  ) {}

  logIn(input: CodeLogInDto, origin: SignInOrigin): Promise<CodeSessionDto> {
    return this.asOwner(input, origin, (tx, user) => this.sessions.open(tx, user, 'code', origin));
  }

  async resetPassword(input: ResetPasswordDto, origin: SignInOrigin): Promise<CodeSessionDto> {
    const passwordHash = await hashPassword(input.password);
    const session = await this.asOwner(input, origin, async (tx, user) =>
      this.sessions.open(tx, await this.access.setPassword(tx, user, passwordHash, origin), 'code', origin),
    );
    await this.limits.reset('passwordsByAddress', input.email);
    return session;
  }

  logInForKey(input: KeyLogInDto, origin: SignInOrigin): Promise<KeyLoggedInDto> {
    return this.asOwner(input, origin, async (tx, { id, twoFactorEnabledAt }) => {
      const team = chooseTeam(await this.teams.allOf(id, tx), input.team);
      if (team.requiresTwoFactor && !twoFactorEnabledAt) throw twoFactorSetupRequired();
      const settings = {
        name: input.name ?? 'copper login',
        scopes: ['read', 'write'],
        expiresInDays: PERSONAL_KEY_DAYS,
      };
      const key = await this.keys.create(
        { ...origin, teamId: team.id, role: team.role, actor: { type: 'user', id } },
        settings,
        { personal: true },
      );
      return { ...key, team };
    });
  }

  private async asOwner<Result>(
    { email, code, twoFactorCode }: CodeLogInDto,
    origin: SignInOrigin,
    work: (tx: Tx, user: Row.User) => Promise<Result>,
  ): Promise<Result & { accessReset: boolean; isNewUser: boolean }> {
    const spendCode = await this.codes.check(email, code);
    return this.secondFactor.transaction(email, twoFactorCode, async (tx) => {
      await spendCode(tx);
      const { user, ...outcome } = await this.registration.findOrRegisterOwner(tx, { email }, origin);
      await this.secondFactor.check(tx, user, twoFactorCode, origin);
      return { ...(await work(tx, user)), ...outcome };
    });
  }
}

function chooseTeam(teams: TeamDto[], reference: string | undefined): TeamDto {
  if (reference === undefined && teams.length > 1) {
    const message = `team must be one of ${teams.map(({ slug }) => slug).join(', ')}`;
    throw new Problem(400, 'team_required', message, { errors: [{ path: 'team', message }] });
  }
  return orNotFound(
    teams.find(({ id, slug }) => reference === undefined || reference === id || reference === slug),
    'team',
  );
}
