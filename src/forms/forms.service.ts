import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../platform/access/scope.js';
import { Database, type Row, type Tx } from '../platform/database/database.js';
import { asJson, rowKey, siteKey } from '../platform/database/sql.js';
import { changedFields } from '../platform/events/audit-event.js';
import { mapPage, OLDEST_FIRST, type Page, pageBy, type PageQuery } from '../platform/http/pagination.js';
import { invalidField, orNotFound } from '../platform/http/problem.js';
import { PublicUrlService } from '../platform/http/public-url.service.js';
import type { VersionCheck } from '../platform/http/versioning.js';
import { checkSiteLimit } from '../platform/limits/quota.service.js';
import { AuditedTransaction, nextVersion } from '../sites/audited-transaction.js';
import { type CreateFormDto, type FormDto, routingOf, toFormDto, type UpdateFormDto } from './form.dto.js';
import { normalizeOrigin } from './origins.js';
import { checkRouting, isRecipient } from './routing/recipients.js';
import { EventBus } from '../platform/events/event-bus.js';
import { WebhookMoving, checkMayReceive } from '../webhooks/event-permissions.js';

const MAX_FORMS = 100;

export const findForm = async (db: Tx, site: SiteRef, id: string): Promise<Row.Form> =>
  orNotFound(await db.form.findFirst({ where: { ...siteKey(site), id } }), 'form');

@Injectable()
export class FormsService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly publicUrl: PublicUrlService,
    events: EventBus,
  ) {
    events.on(WebhookMoving, async (tx, { scope, webhookId }) => {
      if (await isRecipient(tx, scope.teamId, webhookId)) checkMayReceive(scope, ['form.submitted']);
    });
  }

  async list(scope: SiteScope, query: PageQuery): Promise<Page<FormDto>> {
    const rows = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.form.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, (row) => this.present(row));
  }

  async get(scope: SiteScope, id: string): Promise<FormDto> {
    return this.present(await findForm(this.db, scope, id));
  }

  create(scope: SiteScope, input: CreateFormDto): Promise<FormDto> {
    const { actor } = scope;
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      checkSiteLimit(await tx.form.count({ where: siteKey(scope) }), MAX_FORMS, 'forms');
      const {
        recipients = actor.type === 'user' ? [{ type: 'member', id: actor.id }] : [],
        rules = [],
        ...fields
      } = await toColumns(tx, scope, input);
      const honeypotField = `_${randomBytes(4).toString('hex')}`;
      const row = await tx.form.create({
        data: {
          ...siteKey(scope),
          ...fields,
          name: input.name,
          recipients,
          rules,
          honeypotField,
          createdAt: now,
          updatedAt: now,
        },
      });
      await audit('form.created', row.id, { name: row.name });
      return this.present(row);
    });
  }

  update(scope: SiteScope, id: string, input: UpdateFormDto, check: VersionCheck): Promise<FormDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await findForm(tx, scope, id);
      check(before.version);
      const data = await toColumns(tx, scope, input, before);
      await audit('form.updated', id, {
        name: before.name,
        fields: Object.keys(changedFields(before, data)),
      });
      return this.present(
        await tx.form.update({ where: rowKey(before), data: { ...data, ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await findForm(tx, scope, id);
      check(row.version);
      await tx.form.delete({ where: rowKey(row) });
      await audit('form.deleted', id, { name: row.name });
    });
  }

  private present(row: Row.Form): FormDto {
    return toFormDto(row, this.publicUrl.of(`/f/${row.id}`));
  }
}

async function toColumns(tx: Tx, site: SiteRef, input: UpdateFormDto, before?: Row.Form) {
  const { allowedOrigins, recipients, rules, ...fields } = input;
  await checkRouting(tx, site, input, before && routingOf(before));
  return {
    ...fields,
    allowedOrigins: allowedOrigins && (await normalizeOrigins(allowedOrigins)),
    recipients: recipients && asJson(recipients),
    rules: rules && asJson(rules),
  };
}

async function normalizeOrigins(typed: string[]): Promise<string[]> {
  const origins = new Set<string>();
  for (const [index, text] of typed.entries()) {
    const result = await normalizeOrigin(text);
    if ('error' in result)
      throw invalidField(`allowedOrigins[${index}]`, `The origin "${text}" ${result.error}`);
    origins.add(result.origin);
  }
  return [...origins];
}
