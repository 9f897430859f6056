import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import { byIdOrSlug } from '../platform/access/reference.js';
import { Database, type Row, type Tx } from '../platform/database/database.js';
import { AuditEvent } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { orNotFound } from '../platform/http/problem.js';
import { RateLimitService } from '../platform/limits/rate-limit.service.js';
import { OperatorError } from '../platform/operator-error.js';
import type { UsageDto } from '../teams/team.dto.js';
import { TeamsService } from '../teams/teams.service.js';
import { AccountAccessService } from './account/account-access.service.js';
import { hashPassword, NEW_PASSWORD } from './passwords.js';
import { SessionsService } from './sessions/sessions.service.js';
import { WITHOUT_TWO_FACTOR } from './two-factor/second-factor.service.js';

const OPERATOR = { actor: { type: 'operator', id: NIL }, requestId: null, ip: null } as const;

/** Implements the `copper admin` commands. No HTTP route uses it. */
@Injectable()
export class AdminTasksService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly limits: RateLimitService,
    private readonly access: AccountAccessService,
    private readonly sessions: SessionsService,
    private readonly teams: TeamsService,
  ) {}

  async resetPassword(address: string, password: string): Promise<void> {
    const { min, max } = NEW_PASSWORD;
    if (password.length < min || password.length > max)
      throw new OperatorError(`A password must have ${min} to ${max} characters.`);
    const passwordHash = await hashPassword(password);
    const { email } = await this.withAccount(address, (tx, user) =>
      this.access.setPassword(tx, user, passwordHash, OPERATOR),
    );
    await this.limits.reset('passwordsByAddress', email);
  }

  async resetTwoFactor(address: string): Promise<void> {
    const { email } = await this.withAccount(address, async (tx, user) => {
      await this.sessions.endAllOf(tx, user.id);
      return this.access.update(tx, user, WITHOUT_TWO_FACTOR, 'account.two_factor_disabled', OPERATOR);
    });
    await this.limits.reset('twoFactorCodesByAddress', email);
  }

  async unlinkSso(address: string): Promise<void> {
    await this.withAccount(address, async (tx, user) => {
      await this.sessions.endAllOf(tx, user.id);
      return this.access.update(
        tx,
        user,
        { ssoIdentities: { deleteMany: {} } },
        'account.sso_unlinked',
        OPERATOR,
      );
    });
  }

  async setQuotas(reference: string, changes: Record<string, number | 'default'>): Promise<UsageDto> {
    const team = orNotFound(await this.db.team.findUnique({ where: byIdOrSlug(reference) }), 'team');
    const scope = { ...OPERATOR, teamId: team.id, role: null };
    if (Object.keys(changes).length > 0) {
      const quotas = Object.entries({ ...(team.quotas as object), ...changes }).filter(
        ([, limit]) => limit !== 'default',
      );
      await this.db.transaction(async (tx) => {
        await tx.team.update({ where: { id: team.id }, data: { quotas: Object.fromEntries(quotas) } });
        await this.events.publish(tx, new AuditEvent(scope, 'team.quotas_changed', team.id, changes));
      });
    }
    return this.teams.usage(scope);
  }

  private withAccount(
    address: string,
    change: (tx: Tx, user: Row.User) => Promise<Row.User>,
  ): Promise<Row.User> {
    const email = address.trim().toLowerCase();
    return this.db.transaction(async (tx) =>
      change(tx, orNotFound(await this.access.lock(tx, email), 'account')),
    );
  }
}
