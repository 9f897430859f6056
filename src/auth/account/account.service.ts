import { Injectable } from '@nestjs/common';
import { ApiKeysService } from '../../api-keys/api-keys.service.js';
import type { Caller, Origin, SignedInUser } from '../../platform/access/scope.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { TABLES } from '../../platform/features/declarations.js';
import { invalidField, unauthorized } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { InvitationsService } from '../../teams/invitations/invitations.service.js';
import { MembersService } from '../../teams/members/members.service.js';
import type { TeamDto } from '../../teams/team.dto.js';
import { TeamsService } from '../../teams/teams.service.js';
import { toUserDto, type UserDto, type WhoAmIDto } from '../auth.dto.js';
import { hashPassword } from '../passwords.js';
import { CodesService } from '../sign-in/codes.service.js';
import { PasswordSignInService } from '../sign-in/password-sign-in.service.js';
import { AccountAccessService } from './account-access.service.js';
import type { ChangePasswordDto, ConfirmDto, UpdateAccountDto } from './account.dto.js';

@Injectable()
export class AccountService {
  constructor(
    private readonly db: Database,

    private readonly settings: Settings,
    private readonly access: AccountAccessService,
    private readonly passwords: PasswordSignInService,
    private readonly codes: CodesService,
    private readonly teams: TeamsService,
    private readonly members: MembersService,
    private readonly invitations: InvitationsService,
    private readonly keys: ApiKeysService,
  ) {}

  async whoAmI(caller: Caller): Promise<WhoAmIDto> {
    if (caller.type === 'user') {
      return {
        type: 'user',
        user: await this.get(caller),
        teams: await this.teams.allOf(caller.id),
        key: null,
        team: null,
        scopes: null,
      };
    }
    const team = await this.teams.get({ teamId: caller.teamId, role: null });
    return {
      type: 'api_key',
      user: null,
      teams: [team],
      key: await this.keys.get(team.id, caller.id),
      team,
      scopes: caller.scopes,
    };
  }

  async get({ id }: SignedInUser): Promise<UserDto> {
    return toUserDto(await this.db.user.findUniqueOrThrow({ where: { id } }));
  }

  update(
    caller: SignedInUser,
    { name }: UpdateAccountDto,
    origin: Origin,
    checkVersion: VersionCheck,
  ): Promise<UserDto> {
    return this.withAccount(caller, async (tx, user) => {
      checkVersion(user.version);
      const isChanged = name !== undefined && name !== user.name;
      return toUserDto(
        isChanged ? await this.access.update(tx, user, { name }, 'account.updated', origin) : user,
      );
    });
  }

  async changePassword(caller: SignedInUser, input: ChangePasswordDto, origin: Origin): Promise<UserDto> {
    await this.confirm(caller, input);
    const passwordHash = await hashPassword(input.newPassword);
    return this.withAccount(caller, async (tx, user) =>
      toUserDto(
        await this.access.setPassword(tx, user, passwordHash, { ...origin, sessionId: caller.sessionId }),
      ),
    );
  }

  async verifyEmail(caller: SignedInUser, code: string, origin: Origin): Promise<UserDto> {
    // A wrong code answers 400, because a client would take a 401 to mean that its session has ended.
    const spendCode = await this.codes.check((await this.get(caller)).email, code, 400);
    return this.db.transaction(async (tx) => {
      await spendCode(tx);
      return this.withAccount(caller, async (_, user) =>
        toUserDto(await this.access.markEmailVerified(tx, user, { ...origin, sessionId: caller.sessionId })),
      );
    });
  }

  acceptInvitation(caller: SignedInUser, token: string, origin: Origin): Promise<TeamDto> {
    return this.withAccount(caller, async (tx, user) => {
      const team = await this.invitations.accept(tx, user, token, origin);
      await this.access.markEmailVerified(tx, user, { ...origin, sessionId: caller.sessionId });
      return team;
    });
  }

  async delete(caller: SignedInUser, input: ConfirmDto, origin: Origin): Promise<void> {
    await this.confirm(caller, input);
    await this.withAccount(caller, async (tx, { id, email }) => {
      await this.members.leaveAll(tx, id, origin);
      for (const { erasure } of Object.values(TABLES))
        if (typeof erasure.account === 'function') await erasure.account(tx, { id, email });
      await tx.user.delete({ where: { id } });
    });
  }

  /** Asks for the current password, because a session may have been left open on a shared computer. */
  async confirm(caller: SignedInUser, { currentPassword }: ConfirmDto): Promise<void> {
    const { email, hasPassword } = await this.get(caller);
    // While single sign-on is required, a password from before is no longer in use.
    if (!hasPassword || this.settings.requiresSso) return;
    if (currentPassword === undefined) throw invalidField('currentPassword', 'currentPassword is required');
    if (!(await this.passwords.check(email, currentPassword)))
      throw invalidField('currentPassword', 'currentPassword is wrong');
  }

  /** Checks the session again under the account's lock, because the address's real owner may just have ended it. */
  withAccount<Result>(
    { id, sessionId }: SignedInUser,
    work: (tx: Tx, user: Row.User) => Promise<Result>,
  ): Promise<Result> {
    return this.db.transaction(async (tx) => {
      const user = await this.access.lock(tx, (await tx.user.findUniqueOrThrow({ where: { id } })).email);
      if (!user || !(await tx.session.findUnique({ where: { id: sessionId } })))
        throw unauthorized('This session has ended.');
      return work(tx, user);
    });
  }
}
