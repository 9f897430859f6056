import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IdentityService } from '../../people/identity/identity.service.js';
import { lockPeople } from '../../people/people.store.js';
import { findPerson, updatePerson } from '../../people/person.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY, HOUR } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { sha256 } from '../../platform/hash.js';
import { conflict, Problem } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { newToken } from '../../platform/ids.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { CHANNEL_NAMES, type ChatKind } from '../channels/channel-kinds.js';
import { ChannelRegistry } from '../channels/channel-registry.js';
import { confirmPath, shortId } from '../links.js';
import { lockMessaging } from '../messaging-transaction.js';
import { MessagingSettingsService } from '../settings/messaging-settings.service.js';
import { DeviceWriter, getOpenChannel } from './device-writer.js';
import { addressTie } from '../../platform/copies/ties.js';

const LINK_LIFETIME = HOUR;
const MAIL_LINK_LIFETIME = 3 * DAY;

/** Links with which people add a chat, a phone or an address themselves. Opening one proves that it is theirs, and that they agree. */
@Injectable()
export class DeviceLinksService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly limits: RateLimitService,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    private readonly identity: IdentityService,
    private readonly registry: ChannelRegistry,
    private readonly settings: MessagingSettingsService,
    private readonly devices: DeviceWriter,
    cleanup: CleanupService,
  ) {
    cleanup.register(
      'links to subscribe',
      async (now) => (await db.deviceLink.deleteMany({ where: { expiresAt: { lt: now } } })).count,
    );
  }

  /** The caller holds a lock on the site's people. */
  async create(
    tx: Tx,
    site: SiteRef,
    personId: string,
    channel: ChatKind | 'sms',
  ): Promise<{ url: string; expiresAt: Date }> {
    const token = shortId(randomUUID());
    const url = this.registry.subscribeLink(await getOpenChannel(tx, site, channel), token);
    if (!url)
      throw conflict('no_link', `This site's ${CHANNEL_NAMES[channel]} channel has no address to link to.`);
    const expiresAt = addMs(this.clock.now(), LINK_LIFETIME);
    await tx.deviceLink.create({
      data: { ...siteKey(site), tokenHash: sha256(token), personId, channel, expiresAt },
    });
    return { url, expiresAt };
  }

  /** It does not tell whether the address has subscribed, or has been asked too often to be asked again. */
  async askByMail(site: SiteRef, email: string, language: string | null, personId?: string): Promise<Date> {
    await getOpenChannel(this.db, site, 'mail');
    const expiresAt = addMs(this.clock.now(), MAIL_LINK_LIFETIME);
    if ((await this.limits.secondsToWait('deviceMailsByAddress', email)) > 0) return expiresAt;
    await this.limits.consume('deviceMailsByTeam', site.teamId);
    const { name } = await this.settings.brandOf(site);
    const t = translatorFor(language);
    const token = newToken();
    const text = `${t('messages.confirmAsked', { name })}\n\n${t('confirmMail.open')}\n${this.publicUrl.of(confirmPath(token))}\n\n${t('mail.ignore')}\n`;
    await this.db.transaction(async (tx) => {
      await tx.deviceLink.create({
        data: {
          ...siteKey(site),
          tokenHash: sha256(token),
          personId,
          channel: 'mail',
          email,
          language,
          expiresAt,
        },
      });
      await this.mailer.send(
        tx,
        { to: email, subject: t('confirmMail.subject', { name }), text },
        { owner: site, ties: [addressTie(site, email), ...(personId ? [personId] : [])] },
      );
    });
    return expiresAt;
  }

  /** It can be repeated until the link expires, as people open a link twice. */
  async confirm(token: string): Promise<Row.Device> {
    const now = this.clock.now();
    const link = await this.db.deviceLink.findFirst({
      where: { tokenHash: sha256(token), expiresAt: { gt: now } },
    });
    const email = link?.email;
    if (!email) throw new Problem(404, 'invalid_link', 'This link has expired.');
    return this.db.teamTransaction(link, async (tx) => {
      await lockPeople(tx, link);
      await lockMessaging(tx, link);
      await getOpenChannel(tx, link, 'mail');
      const asker = link.personId
        ? await findPerson(tx, { teamId: link.teamId, id: link.personId, email })
        : null;
      const person = asker ?? (await this.identity.ofProvedEmail(tx, link, email, link.language));
      await updatePerson(
        tx,
        person,
        { receivesMail: true, emailVerifiedAt: person.emailVerifiedAt ?? now },
        now,
      );
      return this.devices.subscribe(tx, link, person.id, { channel: 'mail', address: email });
    });
  }
}
