import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { mapPage, OLDEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import {
  type CreateSavedReplyDto,
  type SavedReplyDto,
  toSavedReplyDto,
  type UpdateSavedReplyDto,
} from './saved-reply.dto.js';

const MAX_REPLIES = 200;

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(await db.savedReply.findFirst({ where: { ...siteKey(site), id } }), 'saved reply');

@Injectable()
export class SavedRepliesService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
  ) {}

  async list(scope: SiteScope, query: PageQuery): Promise<Page<SavedReplyDto>> {
    const rows = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.savedReply.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, toSavedReplyDto);
  }

  async get(scope: SiteScope, id: string): Promise<SavedReplyDto> {
    return toSavedReplyDto(await find(this.db, scope, id));
  }

  create(scope: SiteScope, input: CreateSavedReplyDto): Promise<SavedReplyDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      checkSiteLimit(await tx.savedReply.count({ where: siteKey(scope) }), MAX_REPLIES, 'saved replies');
      const row = await tx.savedReply.create({
        data: { ...siteKey(scope), ...input, createdAt: now, updatedAt: now },
      });
      await audit('saved_reply.created', row.id);
      return toSavedReplyDto(row);
    });
  }

  update(
    scope: SiteScope,
    id: string,
    input: UpdateSavedReplyDto,
    check: VersionCheck,
  ): Promise<SavedReplyDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await find(tx, scope, id);
      check(before.version);
      await audit('saved_reply.updated', id, { fields: Object.keys(changedFields(before, input)) });
      return toSavedReplyDto(
        await tx.savedReply.update({ where: rowKey(before), data: { ...input, ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await find(tx, scope, id);
      check(row.version);
      await tx.savedReply.delete({ where: rowKey(row) });
      await audit('saved_reply.deleted', id);
    });
  }
}
