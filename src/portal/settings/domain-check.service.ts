import { Resolver } from 'node:dns/promises';
import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { advisoryLock, siteKey } from '../../platform/database/sql.js';
import { conflict } from '../../platform/http/problem.js';
import { newToken } from '../../platform/ids.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import type { DomainCheckDto } from './portal-settings.dto.js';
import { PortalSettingsService } from './portal-settings.service.js';

/** Proves that whoever has entered a portal's domain controls it. */
@Injectable()
export class DomainCheckService {
  constructor(
    private readonly settings: Settings,
    private readonly portals: PortalSettingsService,
    private readonly audited: AuditedTransaction,
  ) {}

  /** A domain that is proved stays so if a later check fails, because DNS may only be unreachable. */
  async check(scope: SiteScope): Promise<DomainCheckDto> {
    const { domainRecord: record } = await this.portals.get(scope);
    const problem = record ? await this.findProblem(record) : 'The portal has no domain.';
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const { domain, domainRecord, domainVerified } = await this.portals.get(scope, tx);
      if (domainRecord?.value !== record?.value)
        throw conflict('domain_changed', 'The domain has just been changed. Check it again.');
      if (domain && !problem && !domainVerified) {
        await advisoryLock(tx, `domain:${domain}`);
        // A domain can change hands, and its new owner must be able to take it over.
        await tx.portal.updateMany({
          where: { verifiedDomain: domain },
          data: { verifiedDomain: null, domainChallenge: newToken(), ...nextVersion(now) },
        });
        await tx.portal.updateMany({
          where: siteKey(scope),
          data: { verifiedDomain: domain, ...nextVersion(now) },
        });
      }
      await audit('portal.domain_checked', scope.siteId, { domain, found: !problem });
      return { verified: domainVerified || !problem, problem };
    });
  }

  private async findProblem({ name, value }: { name: string; value: string }): Promise<string | null> {
    const resolver = new Resolver({ timeout: 2 * SECOND, tries: 2 });
    const servers = this.settings.env.COPPER_DNS_SERVERS;
    if (servers.length > 0) resolver.setServers(servers);
    try {
      // A long record arrives in pieces, and some DNS hosts store the quotes that were pasted with it.
      const texts = (await resolver.resolveTxt(name)).map((pieces) =>
        pieces.join('').replace(/^["\s]+|["\s]+$/g, ''),
      );
      return texts.includes(value) ? null : `${name} has a TXT record, but not with the value ${value}.`;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      return code === 'ENOTFOUND' || code === 'ENODATA'
        ? `${name} has no TXT record yet. A new one can take some minutes to appear.`
        : `The lookup of ${name} failed (${code}). Try again shortly.`;
    }
  }
}
