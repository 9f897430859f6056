import { Injectable } from '@nestjs/common';
import { AS_AUTHOR } from '../../people/person.dto.js';
import { createPerson, getPerson } from '../../people/person.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, DAY } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { conflict, invalidField, orNotFound } from '../../platform/http/problem.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { readAddress, readPushSubscription } from './addresses.js';
import { DeviceLinksService } from './device-links.service.js';
import { DeviceWriter, findDevice, getOpenChannel } from './device-writer.js';
import {
  type CreateDeviceDto,
  type CreateDeviceLinkDto,
  type DeviceDto,
  type DeviceLinkDto,
  type DevicesQuery,
  toDeviceDto,
} from './device.dto.js';

/** A push subscription or a token that has ended never comes back. Chats and numbers do, so theirs are kept. */
const ENDED_RETENTION = 30 * DAY;

const WITH_PERSON = { person: AS_AUTHOR };

/** What the team does with devices. */
@Injectable()
export class DevicesService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly transaction: MessagingTransaction,
    private readonly writer: DeviceWriter,
    private readonly links: DeviceLinksService,
    cleanup: CleanupService,
  ) {
    cleanup.register('ended devices', async (now) => {
      const where = {
        channel: { in: ['web-push', 'fcm', 'apns', 'mail'] },
        endedAt: { lt: addMs(now, -ENDED_RETENTION) },
      };
      return (await db.device.deleteMany({ where })).count;
    });
  }

  async list(scope: SiteScope, query: DevicesQuery): Promise<Page<DeviceDto>> {
    const { channel, personId, ended } = query;
    if (personId) await getPerson(this.db, scope, personId);
    const where = { ...siteKey(scope), channel, personId, endedAt: ended ? { not: null } : null };
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.device.findMany({ ...page, where: { ...page.where, ...where }, include: WITH_PERSON }),
    );
    return mapPage(rows, toDeviceDto);
  }

  async get(scope: SiteScope, id: string, db: Tx = this.db): Promise<DeviceDto> {
    return toDeviceDto(
      orNotFound(
        await db.device.findFirst({ where: { ...siteKey(scope), id }, include: WITH_PERSON }),
        'device',
      ),
    );
  }

  create(
    scope: SiteScope,
    { personId, subscription, address, ...fields }: CreateDeviceDto,
  ): Promise<DeviceDto> {
    const { channel } = fields;
    const recipient =
      channel === 'web-push'
        ? readPushSubscription(subscription, this.settings.env.COPPER_ALLOWED_NETWORKS)
        : { address: readAddress(channel, address, 'address') };
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      await getOpenChannel(tx, scope, channel);
      if (personId) await getPerson(tx, scope, personId);
      const known = await findDevice(tx, scope, channel, recipient.address);
      if (known?.endReason === 'unsubscribed')
        throw conflict(
          'unsubscribed',
          'This device has unsubscribed. Only its owner can subscribe it again.',
        );
      const owner = personId ?? known?.personId ?? (await createPerson(tx, scope, {}, now)).id;
      const { id } = await this.writer.subscribe(tx, scope, owner, { ...fields, ...recipient });
      await audit('device.created', id, { channel });
      return this.get(scope, id, tx);
    });
  }

  delete(scope: SiteScope, id: string): Promise<void> {
    return this.transaction.audited(scope, async ({ tx, audit }) => {
      const { channel } = await this.get(scope, id, tx);
      await this.writer.end(tx, scope, [id], 'deleted');
      await tx.device.delete({ where: { id } });
      await audit('device.deleted', id, { channel });
    });
  }

  async createLink(scope: SiteScope, { channel, personId }: CreateDeviceLinkDto): Promise<DeviceLinkDto> {
    const { email, language } = await getPerson(this.db, scope, personId);
    if (channel === 'mail' && !email)
      throw invalidField('personId', 'personId must name a person who has an address');
    const mailed =
      channel === 'mail' && email ? await this.links.askByMail(scope, email, language, personId) : null;
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      await audit('device.invited', personId, { channel });
      return channel === 'mail'
        ? { url: null, expiresAt: mailed ?? now }
        : this.links.create(tx, scope, personId, channel);
    });
  }
}
