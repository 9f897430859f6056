import { Injectable } from '@nestjs/common';
import type { Origin } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { advisoryLock } from '../../platform/database/sql.js';
import { conflict, forbidden } from '../../platform/http/problem.js';
import { InvitationsService } from '../../teams/invitations/invitations.service.js';
import { TeamsService } from '../../teams/teams.service.js';
import { AccountAccessService } from '../account/account-access.service.js';

export const FIRST_TEAM_NAME = 'My team';

type NewUser = Pick<Row.User, 'email'> & Partial<Pick<Row.User, 'name' | 'passwordHash'>>;

/** Decides who may have an account, and makes it. */
@Injectable()
export class RegistrationService {
  constructor(
    private readonly settings: Settings,
    private readonly clock: Clock,
    private readonly invitations: InvitationsService,
    private readonly access: AccountAccessService,
    private readonly teams: TeamsService,
  ) {}

  async mayHaveAccount(tx: Tx, email: string): Promise<boolean> {
    return (
      (await this.isOpen(tx)) ||
      (await tx.user.count({ where: { email } })) > 0 ||
      this.invitations.isInvited(tx, email)
    );
  }

  /** The account of an address that the caller has just proved. A new account gets a team of its own. */
  async findOrRegisterOwner(
    tx: Tx,
    details: NewUser,
    origin: Origin,
  ): Promise<{ user: Row.User; isNewUser: boolean; accessReset: boolean }> {
    const known = await this.access.lock(tx, details.email);
    const user = known
      ? await this.access.markEmailVerified(tx, known, origin)
      : await this.register(tx, details, { isProved: true });
    if (!known) await this.teams.create(user.id, FIRST_TEAM_NAME, origin);
    return { user, isNewUser: !known, accessReset: known?.emailVerifiedAt === null };
  }

  /** `isProved`: the caller has shown a code or an invitation that was mailed to the address. */
  async register(tx: Tx, user: NewUser, { isProved }: { isProved: boolean }): Promise<Row.User> {
    const { email } = user;
    await advisoryLock(tx, 'sign-up');
    // This is checked first, so that an invite-only server does not tell strangers which addresses have accounts.
    if (!(await (isProved ? this.mayHaveAccount(tx, email) : this.isOpen(tx)))) {
      throw forbidden(
        'This server makes accounts only by invitation. Use the link in yours.',
        'invitation_required',
      );
    }
    if (await tx.user.findUnique({ where: { email } })) {
      throw conflict(
        'email_taken',
        'This address already has an account. Log in with its password or a mailed code.',
      );
    }
    const createdAt = this.clock.now();
    return tx.user.create({ data: { ...user, createdAt, emailVerifiedAt: isProved ? createdAt : null } });
  }

  async isOpen(tx: Tx): Promise<boolean> {
    return (
      this.settings.env.COPPER_SIGNUP === 'open' ||
      (await tx.user.findFirst({ select: { id: true } })) === null
    );
  }
}
