import { Injectable } from '@nestjs/common';
import { ApiKeysService } from '../../api-keys/api-keys.service.js';
import type { Actor, Origin } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Prisma, Row, Tx } from '../../platform/database/database.js';
import { advisoryLock } from '../../platform/database/sql.js';
import { type AuditAction, AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SessionsService } from '../sessions/sessions.service.js';
import { MembersService } from '../../teams/members/members.service.js';

export interface ChangeContext extends Origin {
  /** The account's own user by default. */
  actor?: Actor;
  /** The session that makes the change. It is the only one that stays signed in. */
  sessionId?: string;
}

/** Changes an account's password and verification, and ends the sessions and keys that such a change invalidates. */
@Injectable()
export class AccountAccessService {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly sessions: SessionsService,
    private readonly keys: ApiKeysService,
    private readonly members: MembersService,
  ) {}

  /**
   * Sign-ins and account changes wait for this lock, so that no session is opened with a password that has just been
   * replaced.
   */
  async lock(tx: Tx, email: string): Promise<Row.User | null> {
    await advisoryLock(tx, `account:${email}`);
    return tx.user.findUnique({ where: { email } });
  }

  async setPassword(tx: Tx, user: Row.User, passwordHash: string, change: ChangeContext): Promise<Row.User> {
    await this.endAccess(tx, user, { personal: true }, change);
    return this.update(tx, user, { passwordHash }, 'account.password_changed', change);
  }

  /**
   * Marks the address as verified. Anyone can sign up with someone else's address. So unless the proof comes from a
   * signed-in session, the existing password, sessions, keys and invitations may be a stranger's, and are revoked.
   * What else gives access to the account's teams is suspended.
   */
  async markEmailVerified(tx: Tx, user: Row.User, change: ChangeContext): Promise<Row.User> {
    if (user.emailVerifiedAt) return user;
    const proved = { emailVerifiedAt: this.clock.now() };
    if (change.sessionId) {
      await this.sessions.endAllOf(tx, user.id, change.sessionId);
      return this.update(tx, user, proved, 'account.email_verified', change);
    }
    await this.endAccess(tx, user, {}, change);
    await this.members.suspendAfterTakeover(tx, user.id, actingAs(user, change));
    return this.update(tx, user, { ...proved, passwordHash: null }, 'account.email_verified', change);
  }

  /** The audit log belongs to a team, so a change to an account is entered in each of its teams. */
  async update(
    tx: Tx,
    user: Row.User,
    data: Prisma.UserUpdateInput,
    action: AuditAction,
    change: ChangeContext,
  ): Promise<Row.User> {
    for (const { teamId } of await tx.membership.findMany({ where: { userId: user.id } })) {
      await this.events.publish(tx, new AuditEvent({ ...actingAs(user, change), teamId }, action, user.id));
    }
    return tx.user.update({ where: { id: user.id }, data: { ...data, version: { increment: 1 } } });
  }

  private async endAccess(
    tx: Tx,
    user: Row.User,
    keys: Prisma.ApiKeyWhereInput,
    change: ChangeContext,
  ): Promise<void> {
    await this.sessions.endAllOf(tx, user.id, change.sessionId);
    await this.keys.revokeAll(tx, actingAs(user, change), { ...keys, createdById: user.id });
  }
}

function actingAs(
  { id }: Row.User,
  { actor = { type: 'user', id }, requestId, ip }: ChangeContext,
): Origin & { actor: Actor } {
  return { actor, requestId, ip };
}
