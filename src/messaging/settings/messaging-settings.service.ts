import { Injectable } from '@nestjs/common';
import { DEFAULT_COLOR } from '../../format/values/color.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, Prisma, type Tx } from '../../platform/database/database.js';
import { asJson, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { invalidField } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import type { Brand } from '../channels/outgoing-message.js';
import { ContentService } from '../content/content.service.js';
import { shortenText } from '../content/shorten.js';
import { BrandRequested } from '../messaging-events.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import {
  loadMessagingSettings,
  type MessagingSettingsDto,
  type SaveMessagingSettingsDto,
} from './messaging-settings.dto.js';

const orDatabaseNull = (content: object | null | undefined) =>
  content === null ? Prisma.DbNull : content && asJson(content);

@Injectable()
export class MessagingSettingsService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly transaction: MessagingTransaction,
    private readonly content: ContentService,
  ) {}

  get(site: SiteRef): Promise<MessagingSettingsDto> {
    return loadMessagingSettings(this.db, site);
  }

  async save(
    scope: SiteScope,
    input: SaveMessagingSettingsDto,
    check: VersionCheck,
  ): Promise<MessagingSettingsDto> {
    const { quietHours, welcome, goodbye, ...fields } = input;
    if (quietHours && quietHours.from === quietHours.until)
      throw invalidField('quietHours.until', 'quietHours.until must differ from quietHours.from');
    if (welcome) await this.content.accept(this.db, scope, welcome, 'welcome.');
    if (goodbye) await this.content.accept(this.db, scope, goodbye, 'goodbye.');
    const data = {
      ...fields,
      ...(quietHours !== undefined && {
        quietFrom: quietHours?.from ?? null,
        quietUntil: quietHours?.until ?? null,
      }),
      welcome: orDatabaseNull(welcome),
      goodbye: orDatabaseNull(goodbye),
    };
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      check((await loadMessagingSettings(tx, scope)).version);
      await tx.messagingSettings.upsert({
        where: { teamId_siteId: siteKey(scope) },
        create: { ...siteKey(scope), ...data, createdAt: now, updatedAt: now },
        update: { ...data, ...nextVersion(now) },
      });
      await audit('messaging.updated', scope.siteId, { fields: Object.keys(input) });
      return loadMessagingSettings(tx, scope);
    });
  }

  async brandOf(site: SiteRef, settings?: MessagingSettingsDto, db: Tx = this.db): Promise<Brand> {
    const { senderName, signature, iconUrl, badgeUrl, prefixesTitles, timeZone } =
      settings ?? (await loadMessagingSettings(db, site));
    const request = new BrandRequested(site);
    await this.events.publish(db, request);
    const portal = request.brand;
    const where = { teamId: site.teamId, id: site.siteId };
    const name = senderName ?? portal.name ?? (await db.site.findFirstOrThrow({ where })).name;
    return {
      name: shortenText(toSingleLine(name), 60),
      color: portal.color ?? DEFAULT_COLOR,
      homeUrl: portal.homeUrl ?? null,
      iconUrl: iconUrl ?? portal.iconUrl ?? null,
      badgeUrl,
      signature,
      prefixesTitles,
      timeZone,
    };
  }
}
