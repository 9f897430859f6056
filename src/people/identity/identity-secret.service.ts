import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { addMs, Clock, HOUR } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { Keyring } from '../../platform/secrets/keyring.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import { identitySecretContext } from '../people.feature.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { TeamTakenOver } from '../../teams/team-events.js';
import { PersonSessionsService } from './person-sessions.service.js';

export class RotateIdentitySecretDto {
  @Input.integer(0, 720, {
    ...OPTIONAL,
    description:
      'How long tokens signed with the old secret still work. 24 by default. 0 also signs their users out.',
  })
  graceHours: number = 24;
}

export class IdentitySecretDto {
  @Output.text({ description: 'Shown this once. Its UTF-8 bytes are the key for HS256.' }) secret!: string;
  @Output.instant({ nullable: true }) previousSecretExpiresAt!: Date | null;
}

const keyOf = (site: SiteRef) => ({ teamId_siteId: siteKey(site) });

/** The secret with which a site signs tokens for its users. */
@Injectable()
export class IdentitySecretService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly keyring: Keyring,
    private readonly audited: AuditedTransaction,
    private readonly sessions: PersonSessionsService,
    events: EventBus,
  ) {
    events.on(TeamTakenOver, async (tx, { scope }) => {
      for (const { siteId } of await tx.identitySecret.findMany({ where: { teamId: scope.teamId } })) {
        await this.remove(tx, { ...scope, siteId });
        await events.publish(tx, new AuditEvent({ ...scope, siteId }, 'identity_secret.deleted', siteId));
      }
    });
  }

  /** Makes the site's first secret, or replaces the one that it has. */
  rotate(scope: SiteScope, { graceHours }: RotateIdentitySecretDto): Promise<IdentitySecretDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const secret = randomBytes(32).toString('hex');
      const before = await tx.identitySecret.findUnique({ where: keyOf(scope) });
      const kept = graceHours > 0 ? before : null;
      const data = {
        encryptedSecret: this.keyring.encrypt(secret, identitySecretContext(scope.teamId, scope.siteId)),
        encryptedPreviousSecret: kept?.encryptedSecret ?? null,
        previousSecretExpiresAt: kept && addMs(now, graceHours * HOUR),
        createdAt: now,
      };
      await tx.identitySecret.upsert({
        where: keyOf(scope),
        create: { ...siteKey(scope), ...data },
        update: data,
      });
      if (!kept) await this.sessions.revoke(tx, scope, { method: 'token' });
      await audit('identity_secret.created', scope.siteId, { graceHours });
      return { secret, previousSecretExpiresAt: data.previousSecretExpiresAt };
    });
  }

  delete(scope: SiteScope): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      await this.remove(tx, scope);
      await audit('identity_secret.deleted', scope.siteId);
    });
  }

  /** The secrets that are valid now. They are never cached, so that a leaked one stops working everywhere at once. */
  async current(site: SiteRef): Promise<string[]> {
    const row = await this.db.identitySecret.findUnique({ where: keyOf(site) });
    if (!row) return [];
    const { encryptedSecret, encryptedPreviousSecret, previousSecretExpiresAt } = row;
    const isInGrace = previousSecretExpiresAt !== null && previousSecretExpiresAt > this.clock.now();
    return [encryptedSecret, ...(isInGrace && encryptedPreviousSecret ? [encryptedPreviousSecret] : [])].map(
      (stored) => this.keyring.decrypt(stored, identitySecretContext(site.teamId, site.siteId)),
    );
  }

  private async remove(tx: Tx, site: SiteRef): Promise<void> {
    await tx.identitySecret.deleteMany({ where: siteKey(site) });
    await this.sessions.revoke(tx, site, { method: 'token' });
  }
}
