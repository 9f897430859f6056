import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { mapPage, OLDEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { invalidField, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import {
  type CreateTicketTypeDto,
  type TicketTypeDto,
  type TicketTypesQuery,
  toTicketTypeDto,
  type UpdateTicketTypeDto,
} from './ticket-type.dto.js';

const MAX_TYPES = 50;

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(await db.ticketType.findFirst({ where: { ...siteKey(site), id } }), 'ticket type');

export async function checkTicketType(db: Tx, site: SiteRef, id: string | null | undefined): Promise<void> {
  if (id && !(await find(db, site, id)).active)
    throw invalidField('typeId', 'typeId must be that of an active type');
}

@Injectable()
export class TicketTypesService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
  ) {}

  async list(scope: SiteScope, query: TicketTypesQuery): Promise<Page<TicketTypeDto>> {
    const rows = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.ticketType.findMany({
        ...page,
        where: { ...page.where, ...siteKey(scope), active: query.active },
      }),
    );
    return mapPage(rows, toTicketTypeDto);
  }

  async get(scope: SiteScope, id: string): Promise<TicketTypeDto> {
    return toTicketTypeDto(await find(this.db, scope, id));
  }

  create(scope: SiteScope, input: CreateTicketTypeDto): Promise<TicketTypeDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      checkSiteLimit(await tx.ticketType.count({ where: siteKey(scope) }), MAX_TYPES, 'ticket types');
      const row = await tx.ticketType.create({
        data: { ...siteKey(scope), ...input, createdAt: now, updatedAt: now },
      });
      await audit('ticket_type.created', row.id);
      return toTicketTypeDto(row);
    });
  }

  update(
    scope: SiteScope,
    id: string,
    input: UpdateTicketTypeDto,
    check: VersionCheck,
  ): Promise<TicketTypeDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await find(tx, scope, id);
      check(before.version);
      await audit('ticket_type.updated', id, { fields: Object.keys(changedFields(before, input)) });
      return toTicketTypeDto(
        await tx.ticketType.update({ where: rowKey(before), data: { ...input, ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await find(tx, scope, id);
      check(row.version);
      await tx.feedback.updateMany({
        where: { ...siteKey(scope), typeId: id },
        data: { typeId: null, version: { increment: 1 } },
      });
      await tx.ticketType.delete({ where: rowKey(row) });
      await audit('ticket_type.deleted', id);
    });
  }
}
