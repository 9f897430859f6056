import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Prisma, type Tx } from '../../platform/database/database.js';
import { asJson, rowKey, siteKey } from '../../platform/database/sql.js';
import { mapPage, type Page, pageBy, type PageQuery, POSITION } from '../../platform/http/pagination.js';
import { conflict, invalidField, orNotFound } from '../../platform/http/problem.js';
import { type VersionCheck, versionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { checkUnused } from '../campaigns/usage.js';
import { contentOf } from '../content/content.dto.js';
import type { Content } from '../content/content.js';
import { checkMayUsePerson, ContentService } from '../content/content.service.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import {
  type CreateTemplateDto,
  type TemplateDto,
  toTemplateDto,
  type UpdateTemplateDto,
} from './template.dto.js';

const MAX_TEMPLATES = 100;
/** A template with all its translations can be large. */
const MAX_PAGE = 20;

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(await db.messageTemplate.findFirst({ where: { ...siteKey(site), id } }), 'template');

@Injectable()
export class TemplatesService {
  constructor(
    private readonly db: Database,
    private readonly transaction: MessagingTransaction,
    private readonly content: ContentService,
  ) {}

  async list(scope: SiteScope, { cursor, limit }: PageQuery): Promise<Page<TemplateDto>> {
    const rows = await pageBy(
      ['key', 'asc', POSITION.text],
      { cursor, limit: Math.min(limit, MAX_PAGE) },
      (page) => this.db.messageTemplate.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, toTemplateDto);
  }

  async get(scope: SiteScope, id: string): Promise<TemplateDto> {
    return toTemplateDto(await find(this.db, scope, id));
  }

  async create(scope: SiteScope, input: CreateTemplateDto): Promise<TemplateDto> {
    const { key } = input;
    const content = await this.checked(scope, contentOf(input));
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const where = siteKey(scope);
      if (await tx.messageTemplate.count({ where: { ...where, key } }))
        throw conflict('key_taken', 'Another template has this key.');
      checkSiteLimit(await tx.messageTemplate.count({ where }), MAX_TEMPLATES, 'templates');
      const row = await tx.messageTemplate.create({
        data: { ...where, key, content, createdAt: now, updatedAt: now },
      });
      await audit('template.created', row.id, { key });
      return toTemplateDto(row);
    });
  }

  async update(
    scope: SiteScope,
    id: string,
    input: UpdateTemplateDto,
    check: VersionCheck,
  ): Promise<TemplateDto> {
    const before = await find(this.db, scope, id);
    check(before.version);
    const content = await this.checked(scope, contentOf({ ...(before.content as Content), ...input }));
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      versionCheck(String(before.version))((await find(tx, scope, id)).version);
      await audit('template.updated', id, { key: before.key });
      return toTemplateDto(
        await tx.messageTemplate.update({ where: rowKey(before), data: { content, ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.transaction.audited(scope, async ({ tx, audit }) => {
      const row = await find(tx, scope, id);
      check(row.version);
      await checkUnused(tx, scope, 'template', row.key);
      await tx.messageTemplate.delete({ where: rowKey(row) });
      await audit('template.deleted', id, { key: row.key });
    });
  }

  private async checked(scope: SiteScope, content: Content): Promise<Prisma.InputJsonValue> {
    checkMayUsePerson(scope, { ...content, vars: {} });
    const error = await this.content.findError(scope, { ...content, vars: {} }, 'template');
    if (error) throw invalidField('text', `The template cannot be used: ${error}`);
    return asJson(content);
  }
}
