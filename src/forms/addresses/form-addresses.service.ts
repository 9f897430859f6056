import { Injectable } from '@nestjs/common';
import { toStorableText } from '../../format/text/characters.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { mapPage, OLDEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { newToken } from '../../platform/ids.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import {
  addressPath,
  type CreateFormAddressDto,
  type FormAddressDto,
  toFormAddressDto,
} from './form-address.dto.js';
import { CopiesService } from '../../platform/copies/copies.service.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { TeamTakenOver } from '../../teams/team-events.js';

const MAX_ADDRESSES = 50;

@Injectable()
export class FormAddressesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly audited: AuditedTransaction,
    private readonly limits: RateLimitService,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    events: EventBus,
    copies: CopiesService,
  ) {
    // The old link stops working too, so an address gets submissions again only once the owner has asked it again.
    events.on(TeamTakenOver, async (tx, { scope }) => {
      const rows = await tx.formAddress.findMany({ where: { teamId: scope.teamId } });
      for (const row of rows)
        await tx.formAddress.update({
          where: rowKey(row),
          data: { confirmedAt: null, linkToken: newToken() },
        });
      copies.withdraw(
        tx,
        scope,
        rows.map(({ id }) => id),
      );
    });
  }

  async list(scope: SiteScope, query: PageQuery): Promise<Page<FormAddressDto>> {
    const rows = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.formAddress.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, toFormAddressDto);
  }

  async create(scope: SiteScope, { email }: CreateFormAddressDto): Promise<FormAddressDto> {
    await this.limits.consume('formAddressMailsByAddress', email);
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const where = siteKey(scope);
      const known = await tx.formAddress.findFirst({ where: { ...where, email } });
      if (known?.confirmedAt) return toFormAddressDto(known);
      if (!known) checkSiteLimit(await tx.formAddress.count({ where }), MAX_ADDRESSES, 'addresses for forms');
      const row =
        known ??
        (await tx.formAddress.create({ data: { ...where, email, linkToken: newToken(), createdAt: now } }));
      // It goes to a stranger, so it holds none of the team's own words. The page behind the link names the site.
      const text = `Someone wants the forms of their site to be delivered to this address.\n\nTo see which site, and to agree:\n${this.publicUrl.of(addressPath(row.linkToken, 'confirm'))}\n\nIf you do nothing, you get none of them.\n`;
      await this.mailer.send(
        tx,
        { to: email, subject: 'Confirm your address for form submissions', text },
        { owner: scope, ties: [row.id] },
      );
      await audit('form_address.created', row.id);
      return toFormAddressDto(row);
    });
  }

  delete(scope: SiteScope, id: string): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      if ((await tx.formAddress.deleteMany({ where: { ...siteKey(scope), id } })).count === 0)
        throw notFound('address');
      await audit('form_address.deleted', id);
    });
  }

  async siteNameOf(linkToken: string): Promise<string> {
    const row = await this.db.formAddress.findUnique({
      where: { linkToken: toStorableText(linkToken) },
      select: { site: { select: { name: true } } },
    });
    if (!row) throw new Problem(404, 'invalid_link', 'This link has expired.');
    return row.site.name;
  }

  /** Gives the site's name. */
  async setConfirmed(linkToken: string, isConfirmed: boolean): Promise<string> {
    const name = await this.siteNameOf(linkToken);
    await this.db.formAddress.updateMany({
      where: { linkToken: toStorableText(linkToken) },
      data: { confirmedAt: isConfirmed ? this.clock.now() : null },
    });
    return name;
  }
}
