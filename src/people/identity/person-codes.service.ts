import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY, HOUR, MINUTE } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { advisoryLock, siteKey } from '../../platform/database/sql.js';
import { hmacSha256, sha256 } from '../../platform/hash.js';
import { unauthorized } from '../../platform/http/problem.js';
import { newSixDigitCode, newToken } from '../../platform/ids.js';

export const CODE_LIFETIME = 15 * MINUTE;
/** A link also confirms the address that came with feedback, and its owner may not read their mail at once. */
export const LINK_LIFETIME = DAY;
const MAX_TRIES = 5;
const MAX_CODES = { perHour: 5, perDay: 10 };

const wrongCode = () =>
  unauthorized(
    'The code is wrong, used or expired. Check the newest mail, or ask for another.',
    'invalid_code',
  );
const deadLink = () =>
  unauthorized('This link has been used or has expired. Ask for another.', 'invalid_link');

/** Mailed codes and links, with which a visitor proves an address to one site. */
@Injectable()
export class PersonCodesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    cleanup: CleanupService,
  ) {
    cleanup.register("people's codes", async (now) => {
      return (await db.personCode.deleteMany({ where: { createdAt: { lt: addMs(now, -LINK_LIFETIME) } } }))
        .count;
    });
  }

  /** `null` if the address has had too many. */
  async issue(
    tx: Tx,
    site: SiteRef,
    email: string,
    visitorKey?: string,
  ): Promise<{ code: string; link: string } | null> {
    await advisoryLock(tx, `person codes:${site.siteId}:${email}`);
    const now = this.clock.now();
    const address = { ...siteKey(site), email };
    const countIn = (ms: number) =>
      tx.personCode.count({ where: { ...address, createdAt: { gt: addMs(now, -ms) } } });
    if ((await countIn(HOUR)) >= MAX_CODES.perHour || (await countIn(DAY)) >= MAX_CODES.perDay) return null;

    const code = newSixDigitCode();
    const link = newToken();
    // Only the newest code can be guessed at. The links of earlier mails keep working.
    await tx.personCode.updateMany({ where: address, data: { attempts: MAX_TRIES } });
    await tx.personCode.create({
      data: {
        ...address,
        codeHash: this.hash(site, email, code),
        linkHash: sha256(link),
        visitorKey,
        createdAt: now,
      },
    });
    return { code, link };
  }

  /** Call it outside a transaction, so that neither a race nor a rollback gives a free try. */
  async checkCode(site: SiteRef, email: string, code: string): Promise<Row.PersonCode> {
    const [row] = await this.db.personCode.updateManyAndReturn({
      where: { ...this.unspent(site, CODE_LIFETIME), email, attempts: { lt: MAX_TRIES } },
      data: { attempts: { increment: 1 } },
    });
    if (row?.codeHash !== this.hash(site, email, code)) throw wrongCode();
    return row;
  }

  async checkLink(site: SiteRef, link: string): Promise<Row.PersonCode> {
    const row = await this.db.personCode.findFirst({
      where: { ...this.unspent(site, LINK_LIFETIME), linkHash: sha256(link) },
    });
    if (!row) throw deadLink();
    return row;
  }

  async spend(tx: Tx, { teamId, id }: Row.PersonCode): Promise<void> {
    const { count } = await tx.personCode.updateMany({
      where: { teamId, id, spentAt: null },
      data: { spentAt: this.clock.now() },
    });
    if (count === 0) throw wrongCode();
  }

  private unspent(site: SiteRef, lifetime: number) {
    return { ...siteKey(site), spentAt: null, createdAt: { gt: addMs(this.clock.now(), -lifetime) } };
  }

  /** An HMAC, because a plain hash of six digits is easy to reverse. */
  private hash({ siteId }: SiteRef, email: string, code: string): string {
    return hmacSha256(this.settings.env.COPPER_JWT_SECRET, `person code:${siteId}:${email}:${code}`);
  }
}
