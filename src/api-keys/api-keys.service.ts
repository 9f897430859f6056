import { Injectable } from '@nestjs/common';
import { PERMISSIONS, roleAllowsScope, scopesAllow } from '../platform/access/permissions.js';
import type { TeamScope } from '../platform/access/scope.js';
import { addMs, Clock, DAY, HOUR } from '../platform/clock.js';
import { Database, type Prisma, type Row, type Tx } from '../platform/database/database.js';
import { advisoryLock } from '../platform/database/sql.js';
import { AuditEvent, changedFields } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { mapPage, NEWEST_FIRST, pageBy, type Page } from '../platform/http/pagination.js';
import { conflict, forbidden, invalidField, orNotFound } from '../platform/http/problem.js';
import type { VersionCheck } from '../platform/http/versioning.js';
import { QuotaService } from '../platform/limits/quota.service.js';
import { MemberRemoved, TeamTakenOver } from '../teams/team-events.js';
import {
  toApiKeyDto,
  UpdateKeyDto,
  type ApiKeyDto,
  type CreateKeyDto,
  type KeysQuery,
  type NewKeyDto,
} from './api-key.dto.js';
import { newKey } from './key-authenticator.js';

export const personalKeysOf = ({ actor }: TeamScope) => ({ personal: true, createdById: actor.id });

@Injectable()
export class ApiKeysService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly quotas: QuotaService,
  ) {
    events.on(MemberRemoved, (tx, { scope, userId }) =>
      this.revokeAll(tx, scope, { teamId: scope.teamId, createdById: userId, personal: true }),
    );
    events.on(TeamTakenOver, (tx, { scope }) => this.revokeAll(tx, scope, { teamId: scope.teamId }));
  }

  async list(
    { teamId }: TeamScope,
    query: KeysQuery,
    only: Prisma.ApiKeyWhereInput = {},
  ): Promise<Page<ApiKeyDto>> {
    const revokedAt = query.revoked ? { not: null } : null;
    const keys = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.apiKey.findMany({ ...page, where: { ...page.where, ...only, teamId, revokedAt } }),
    );
    return mapPage(keys, toApiKeyDto);
  }

  /** Throws a 404 unless it is one of the caller's personal keys. */
  async checkIsOwn(scope: TeamScope, id: string): Promise<void> {
    orNotFound(
      await this.db.apiKey.findFirst({ where: { teamId: scope.teamId, id, ...personalKeysOf(scope) } }),
      'API key',
    );
  }

  async get(teamId: string, id: string): Promise<ApiKeyDto> {
    return toApiKeyDto(orNotFound(await this.db.apiKey.findFirst({ where: { teamId, id } }), 'API key'));
  }

  create(
    scope: TeamScope,
    { name, scopes, siteId, expiresInDays }: CreateKeyDto,
    { personal = false } = {},
  ): Promise<NewKeyDto> {
    checkScopes(scope, scopes);
    return this.db.transaction(async (tx) => {
      const { teamId, actor } = scope;
      if (siteId) orNotFound(await tx.site.findFirst({ where: { teamId, id: siteId } }), 'site');
      await this.quotas.checkQuota(tx, teamId, 'apiKeys');

      const { key, ...stored } = newKey();
      const createdAt = this.clock.now();
      const settings = {
        name,
        scopes: [...new Set(scopes)],
        siteId,
        expiresAt: expiresInDays ? addMs(createdAt, expiresInDays * DAY) : null,
      };
      const row = await tx.apiKey.create({
        data: { teamId, ...settings, ...stored, personal, createdById: actor.id, createdAt },
      });
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'api_key.created', row.id, { ...settings, personal }),
      );
      return { ...toApiKeyDto(row), key };
    });
  }

  update(scope: TeamScope, id: string, input: UpdateKeyDto, checkVersion: VersionCheck): Promise<ApiKeyDto> {
    return this.withKey(scope, id, checkVersion, async (tx, before) => {
      const edited = { name: input.name, scopes: input.scopes && [...new Set(input.scopes)] };
      const changes = changedFields(before, edited);
      if (Object.keys(changes).length === 0) return toApiKeyDto(before);
      if (edited.scopes) {
        checkScopes(scope, edited.scopes, before.scopes);
        const isWidened = PERMISSIONS.some(
          (each) => scopesAllow(edited.scopes ?? [], each) && !scopesAllow(before.scopes, each),
        );
        if (isWidened && before.personal && before.createdById !== scope.actor.id)
          throw forbidden('Only its maker can add scopes to a personal key.');
      }
      await this.events.publish(tx, new AuditEvent(scope, 'api_key.updated', id, { changes }));
      return this.save(tx, before, edited);
    });
  }

  /** The key keeps its id and settings. A key from an earlier rotation stops at once. */
  rotate(scope: TeamScope, id: string, graceHours: number, checkVersion: VersionCheck): Promise<NewKeyDto> {
    return this.withKey(scope, id, checkVersion, async (tx, before) => {
      const now = this.clock.now();
      if (before.revokedAt || (before.expiresAt && before.expiresAt <= now)) {
        throw conflict('key_ended', 'This key is revoked or has expired. Make a new one.');
      }
      // Otherwise an admin would get a key that acts under another member's name.
      if (before.personal && before.createdById !== scope.actor.id)
        throw forbidden('A personal key is rotated only by its maker.');

      const { key, ...stored } = newKey();
      const previous = {
        previousKeyHash: before.keyHash,
        previousKeyExpiresAt: addMs(now, graceHours * HOUR),
      };
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'api_key.rotated', id, { name: before.name, graceHours }),
      );
      return { ...(await this.save(tx, before, { ...stored, ...previous })), key };
    });
  }

  revoke(scope: TeamScope, id: string, checkVersion: VersionCheck): Promise<void> {
    return this.withKey(scope, id, checkVersion, (tx) =>
      this.revokeAll(tx, scope, { teamId: scope.teamId, id }),
    );
  }

  /** The rows stay, so that history and the audit log can still name the keys. */
  async revokeAll(
    tx: Tx,
    by: Omit<TeamScope, 'role' | 'teamId'>,
    which: Prisma.ApiKeyWhereInput,
  ): Promise<void> {
    const data = { revokedAt: this.clock.now(), version: { increment: 1 } };
    for (const { teamId, id, name } of await tx.apiKey.updateManyAndReturn({
      where: { ...which, revokedAt: null },
      data,
    })) {
      await this.events.publish(tx, new AuditEvent({ ...by, teamId }, 'api_key.revoked', id, { name }));
    }
  }

  private withKey<Result>(
    { teamId }: TeamScope,
    id: string,
    checkVersion: VersionCheck,
    work: (tx: Tx, key: Row.ApiKey) => Promise<Result>,
  ): Promise<Result> {
    return this.db.transaction(async (tx) => {
      await advisoryLock(tx, `api-key:${id}`);
      const key = orNotFound(await tx.apiKey.findFirst({ where: { teamId, id } }), 'API key');
      checkVersion(key.version);
      return work(tx, key);
    });
  }

  private async save(tx: Tx, { teamId, id }: Row.ApiKey, data: Prisma.ApiKeyUpdateInput): Promise<ApiKeyDto> {
    return toApiKeyDto(
      await tx.apiKey.update({
        where: { teamId_id: { teamId, id } },
        data: { ...data, version: { increment: 1 } },
      }),
    );
  }
}

/** A scope that the key already `holds` is not checked, so that a member who has been demoted can still narrow their key. */
function checkScopes({ role }: TeamScope, scopes: string[], holds: string[] = []): void {
  if (scopes.length === 0) throw invalidField('scopes', 'scopes must name at least one scope');
  const beyond = scopes.find((each) => !holds.includes(each) && !(role && roleAllowsScope(role, each)));
  if (beyond)
    throw forbidden(`The role ${role} cannot give a key the scope ${beyond}.`, 'missing_permission');
}
