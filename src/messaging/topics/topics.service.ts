import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { mapPage, OLDEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { conflict, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { checkUnused } from '../campaigns/usage.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import {
  type CreateTopicDto,
  MAX_TOPICS,
  type TopicDto,
  toTopicDto,
  type UpdateTopicDto,
} from './topic.dto.js';

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(await db.topic.findFirst({ where: { ...siteKey(site), id } }), 'topic');

@Injectable()
export class TopicsService {
  constructor(
    private readonly db: Database,
    private readonly transaction: MessagingTransaction,
  ) {}

  async list(scope: SiteScope, query: PageQuery): Promise<Page<TopicDto>> {
    const rows = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.topic.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, toTopicDto);
  }

  async get(scope: SiteScope, id: string): Promise<TopicDto> {
    return toTopicDto(await find(this.db, scope, id));
  }

  create(scope: SiteScope, input: CreateTopicDto): Promise<TopicDto> {
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const where = siteKey(scope);
      if (await tx.topic.findFirst({ where: { ...where, key: input.key } }))
        throw conflict('key_taken', 'Another topic has this key.');
      checkSiteLimit(await tx.topic.count({ where }), MAX_TOPICS, 'topics');
      const row = await tx.topic.create({ data: { ...where, ...input, createdAt: now, updatedAt: now } });
      await audit('topic.created', row.id, { key: row.key });
      return toTopicDto(row);
    });
  }

  update(scope: SiteScope, id: string, input: UpdateTopicDto, check: VersionCheck): Promise<TopicDto> {
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const before = await find(tx, scope, id);
      check(before.version);
      await audit('topic.updated', id, {
        key: before.key,
        fields: Object.keys(changedFields(before, input)),
      });
      return toTopicDto(
        await tx.topic.update({ where: rowKey(before), data: { ...input, ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.transaction.audited(scope, async ({ tx, audit }) => {
      const row = await find(tx, scope, id);
      check(row.version);
      await checkUnused(tx, scope, 'topic', row.key);
      await tx.topic.delete({ where: rowKey(row) });
      await audit('topic.deleted', id, { key: row.key });
    });
  }
}
