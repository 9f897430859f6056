import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, Prisma, type Tx } from '../../platform/database/database.js';
import { asJson, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { invalidField } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import { BotSignInsService } from '../bot/bot-sign-ins.service.js';
import { OneTimeCodesService } from '../codes/one-time-codes.service.js';
import {
  loadSignInSettings,
  type SaveSignInSettingsDto,
  type SignInSettingsDto,
} from './sign-in-settings.dto.js';

@Injectable()
export class SignInSettingsService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly signIns: BotSignInsService,
    private readonly codes: OneTimeCodesService,
  ) {}

  async get(site: SiteRef, db: Tx = this.db): Promise<SignInSettingsDto> {
    const settings = await loadSignInSettings(db, site);
    return {
      ...settings,
      links: settings.botEnabled && settings.callbackUrl ? await this.signIns.linksOf(db, site) : [],
    };
  }

  async save(
    scope: SiteScope,
    input: SaveSignInSettingsDto,
    check: VersionCheck,
  ): Promise<SignInSettingsDto> {
    const { codeTemplate } = input;
    if (codeTemplate) await this.codes.checkTemplate(scope, codeTemplate);
    const data = {
      ...input,
      codeTemplate: codeTemplate === null ? Prisma.DbNull : codeTemplate && asJson(codeTemplate),
    };
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await loadSignInSettings(tx, scope);
      check(before.version);
      const row = await tx.signInSettings.upsert({
        where: { teamId_siteId: siteKey(scope) },
        create: { ...siteKey(scope), ...data, createdAt: now, updatedAt: now },
        update: { ...data, ...nextVersion(now) },
      });
      if (row.botEnabled && !row.siteUrl && !row.callbackUrl)
        throw invalidField(
          'siteUrl',
          'siteUrl or callbackUrl is required, so that the chat can name the site',
        );
      await audit('sign_in.updated', scope.siteId, { fields: Object.keys(changedFields(before, input)) });
      return this.get(scope, tx);
    });
  }
}
