import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { TeamScope } from '../../platform/access/scope.js';
import { Clock, HOUR, addMs } from '../../platform/clock.js';
import { Database, type Prisma, type Row, type Tx } from '../../platform/database/database.js';
import { advisoryLock } from '../../platform/database/sql.js';
import { type AuditAction, AuditEvent, changedFields } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { newId } from '../../platform/ids.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import { WebhookCipher } from './webhook-cipher.js';
import {
  type CreateWebhookDto,
  toWebhookDto,
  type UpdateWebhookDto,
  type WebhookDto,
  type WebhookWithSecretDto,
} from './webhook.dto.js';
import { resolveUrl, shownUrl } from './webhook-url.js';
import { TeamTakenOver } from '../../teams/team-events.js';
import { checkMayReceive, subscribedEvents, WebhookMoving } from '../event-permissions.js';

const newSecret = () => `whsec_${randomBytes(32).toString('base64')}`;

@Injectable()
export class WebhooksService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly quotas: QuotaService,
    private readonly cipher: WebhookCipher,
  ) {
    events.on(TeamTakenOver, (tx, { scope }) => this.suspendAll(tx, scope));
  }

  async list({ teamId, siteId }: TeamScope, query: PageQuery): Promise<Page<WebhookDto>> {
    const webhooks = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.webhook.findMany({ ...page, where: { ...page.where, teamId, siteId } }),
    );
    return mapPage(webhooks, toWebhookDto);
  }

  async find({ teamId, siteId }: TeamScope, id: string, db: Tx = this.db): Promise<Row.Webhook> {
    return orNotFound(await db.webhook.findFirst({ where: { teamId, siteId, id } }), 'webhook');
  }

  async get(scope: TeamScope, id: string): Promise<WebhookDto> {
    return toWebhookDto(await this.find(scope, id));
  }

  create(
    scope: TeamScope,
    { format = 'standard', enabled = true, ...input }: CreateWebhookDto,
  ): Promise<WebhookWithSecretDto> {
    const url = resolveUrl(input.url);
    checkMayReceive(scope, subscribedEvents(input.events ?? []));
    return this.db.transaction(async (tx) => {
      const { teamId } = scope;
      const siteId = input.siteId ?? scope.siteId;
      if (siteId)
        orNotFound(
          await tx.site.findFirst({ where: { teamId, id: siteId, AND: { id: scope.siteId } } }),
          'site',
        );
      await this.quotas.checkQuota(tx, teamId, 'webhooks');

      const key = { teamId, id: newId() };
      const secret = newSecret();
      const now = this.clock.now();
      const settings = { url: shownUrl(url, format), events: [...new Set(input.events)], format, enabled };
      const sealed = {
        encryptedUrl: this.cipher.encrypt('url', key, url.href),
        encryptedSecret: this.cipher.encrypt('secret', key, secret),
      };
      const webhook = await tx.webhook.create({
        data: { ...key, siteId, ...settings, ...sealed, nextTurnAt: now, createdAt: now, updatedAt: now },
      });
      await this.audit(tx, scope, webhook, 'webhook.created', { ...settings, url: url.origin });
      return { ...toWebhookDto(webhook), secret };
    });
  }

  update(
    scope: TeamScope,
    id: string,
    input: UpdateWebhookDto,
    checkVersion: VersionCheck,
  ): Promise<WebhookDto> {
    return this.withWebhook(scope, id, checkVersion, async (tx, before) => {
      const { format = before.format, enabled } = input;
      const url = input.url === undefined ? null : this.changedUrl(before, input.url);
      const events = input.events === undefined ? undefined : [...new Set(input.events)];
      const changes = changedFields(before, { format, enabled, events });
      if (!url && Object.keys(changes).length === 0) return toWebhookDto(before);

      if (url || changes.events || changes.format)
        checkMayReceive(scope, subscribedEvents(events ?? before.events));
      if (url) {
        await this.checkMayMove(tx, scope, before);
        await this.resetBackoff(tx, before);
      }
      await this.audit(tx, scope, before, 'webhook.updated', { changes, url: url?.origin });
      const isSwitchedOn = enabled && !before.enabled;
      return this.save(tx, before, {
        format,
        enabled,
        events,
        url: url
          ? shownUrl(url, format)
          : format === 'standard'
            ? undefined
            : shownUrl(new URL(before.url), format),
        ...(url && { encryptedUrl: this.cipher.encrypt('url', before, url.href) }),
        ...(isSwitchedOn && { disabledReason: null, suspendedAt: null }),
        // It is failing until a message is received, but its five days before it is disabled start again.
        ...((url ?? isSwitchedOn) && before.failingSince && { failingSince: this.clock.now() }),
      });
    });
  }

  rotateSecret(
    scope: TeamScope,
    id: string,
    graceHours: number,
    checkVersion: VersionCheck,
  ): Promise<WebhookWithSecretDto> {
    return this.withWebhook(scope, id, checkVersion, async (tx, before) => {
      const secret = newSecret();
      await this.audit(tx, scope, before, 'webhook.secret_rotated', { graceHours });
      const webhook = await this.save(tx, before, {
        encryptedSecret: this.cipher.encrypt('secret', before, secret),
        encryptedPreviousSecret: graceHours > 0 ? before.encryptedSecret : null,
        previousSecretExpiresAt: graceHours > 0 ? addMs(this.clock.now(), graceHours * HOUR) : null,
      });
      return { ...webhook, secret };
    });
  }

  delete(scope: TeamScope, id: string, checkVersion: VersionCheck): Promise<void> {
    return this.withWebhook(scope, id, checkVersion, async (tx, webhook) => {
      await tx.webhook.delete({ where: keyOf(webhook) });
      await this.audit(tx, scope, webhook, 'webhook.deleted', { url: new URL(webhook.url).origin });
    });
  }

  /** They keep their events, as paused webhooks do. Switching one on confirms it. */
  private async suspendAll(tx: Tx, scope: TeamTakenOver['scope']): Promise<void> {
    const now = this.clock.now();
    const data = { enabled: false, suspendedAt: now, version: { increment: 1 }, updatedAt: now };
    for (const webhook of await tx.webhook.updateManyAndReturn({ where: { teamId: scope.teamId }, data }))
      await this.audit(tx, scope, webhook, 'webhook.suspended');
  }

  /** Ends a wait that the receiver asked for with Retry-After. */
  async resetBackoff(tx: Tx, { teamId, id }: Row.Webhook): Promise<void> {
    const now = this.clock.now();
    await tx.webhook.updateMany({
      where: { teamId, id, nextTurnAt: { gt: now } },
      data: { nextTurnAt: now },
    });
  }

  audit(
    tx: Tx,
    scope: Omit<TeamScope, 'role'>,
    { id, siteId }: Row.Webhook,
    action: AuditAction,
    details: object = {},
  ): Promise<void> {
    return this.events.publish(
      tx,
      new AuditEvent({ ...scope, siteId: siteId ?? undefined }, action, id, details),
    );
  }

  /** `null` if the text is the webhook's URL, whether whole or as it is shown. */
  private changedUrl(webhook: Row.Webhook, text: string): URL | null {
    if (webhook.url.endsWith('…') && URL.parse(text)?.href === new URL(webhook.url).href) return null;
    const saved = this.cipher.findUrl(webhook);
    const url = resolveUrl(text, saved);
    return url.href === saved?.href ? null : url;
  }

  /** Its stored deliveries can be replayed to the new URL, whatever its list of events is by now. */
  private async checkMayMove(tx: Tx, scope: TeamScope, { teamId, id }: Row.Webhook): Promise<void> {
    const stored = await tx.webhookDelivery.groupBy({ by: 'events', where: { teamId, webhookId: id } });
    checkMayReceive(
      scope,
      stored.flatMap(({ events }) => events),
    );
    await this.events.publish(tx, new WebhookMoving(scope, id));
  }

  private withWebhook<Result>(
    scope: TeamScope,
    id: string,
    checkVersion: VersionCheck,
    work: (tx: Tx, webhook: Row.Webhook) => Promise<Result>,
  ): Promise<Result> {
    return this.db.transaction(async (tx) => {
      await advisoryLock(tx, `webhook:${id}`);
      const webhook = await this.find(scope, id, tx);
      checkVersion(webhook.version);
      return work(tx, webhook);
    });
  }

  private async save(tx: Tx, webhook: Row.Webhook, changes: Prisma.WebhookUpdateInput): Promise<WebhookDto> {
    const data = { ...changes, version: { increment: 1 }, updatedAt: this.clock.now() };
    return toWebhookDto(await tx.webhook.update({ where: keyOf(webhook), data }));
  }
}

const keyOf = ({ teamId, id }: Row.Webhook) => ({ teamId_id: { teamId, id } });
