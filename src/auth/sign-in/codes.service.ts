import { Injectable } from '@nestjs/common';
import { Clock, HOUR, addMs, MINUTE, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { advisoryLock } from '../../platform/database/sql.js';
import { Problem, tooManyRequests } from '../../platform/http/problem.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { hmacSha256 } from '../../platform/hash.js';
import { newSixDigitCode } from '../../platform/ids.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { RegistrationService } from './registration.service.js';
import type { CodeSentDto } from './sign-in.dto.js';
import { accountTie } from '../../platform/copies/ties.js';

const LIFETIME = 10 * MINUTE;
const MAX_TRIES = 5;
const MAX_CODES_PER_HOUR = 5;

/** Mailed codes, which prove an address. Nothing that a caller sees depends on whether it has an account. */
@Injectable()
export class CodesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly mailer: MailService,
    private readonly registration: RegistrationService,
    cleanup: CleanupService,
  ) {
    cleanup.register(
      'codes',
      async (now) =>
        (await db.emailCode.deleteMany({ where: { createdAt: { lt: addMs(now, -HOUR) } } })).count,
    );
  }

  send(email: string): Promise<CodeSentDto> {
    return this.db.transaction(async (tx) => {
      await advisoryLock(tx, `codes:${email}`);
      const now = this.clock.now();
      await this.checkHourlyLimit(tx, email, now);

      const code = newSixDigitCode();
      await tx.emailCode.updateMany({ where: { email, spentAt: null }, data: { spentAt: now } });
      await tx.emailCode.create({ data: { email, codeHash: this.hash(email, code), createdAt: now } });
      if (await this.registration.mayHaveAccount(tx, email)) {
        const text = `Your code is ${code}\n\nIt signs you in to Copper, and works once within ${LIFETIME / MINUTE} minutes. Give it to nobody.\n\nIf you did not ask for it, ignore this mail.\n`;
        await this.mailer.send(
          tx,
          { to: email, subject: 'Your Copper code', text },
          { owner: null, ties: [accountTie(email)], priority: 'urgent', expiresInMs: LIFETIME },
        );
      }
      return { expiresInSeconds: LIFETIME / SECOND };
    });
  }

  /**
   * Throws unless the code is right. Every call costs a try, but the code is spent only by the function that this gives,
   * which belongs in the transaction of what the code allows.
   */
  async check(email: string, code: string, refusalStatus = 401): Promise<(tx: Tx) => Promise<void>> {
    const refusal = new Problem(
      refusalStatus,
      'invalid_code',
      'The code is wrong, used or expired. Check the newest mail, or ask for another.',
    );
    const now = this.clock.now();
    // Counted before the comparison and outside the transaction, so that neither a race nor a rollback gives a free try.
    const [current] = await this.db.emailCode.updateManyAndReturn({
      where: { email, spentAt: null, attempts: { lt: MAX_TRIES }, createdAt: { gt: addMs(now, -LIFETIME) } },
      data: { attempts: { increment: 1 } },
    });
    if (current?.codeHash !== this.hash(email, code)) throw refusal;

    return async (tx) => {
      const { count } = await tx.emailCode.updateMany({
        where: { id: current.id, spentAt: null },
        data: { spentAt: now },
      });
      if (count === 0) throw refusal;
    };
  }

  private async checkHourlyLimit(tx: Tx, email: string, now: Date): Promise<void> {
    const recent = await tx.emailCode.findMany({
      where: { email, createdAt: { gt: addMs(now, -HOUR) } },
      orderBy: { createdAt: 'asc' },
    });
    if (!recent[0] || recent.length < MAX_CODES_PER_HOUR) return;
    const seconds = Math.ceil((recent[0].createdAt.getTime() + HOUR - now.getTime()) / SECOND);
    throw tooManyRequests(
      `An address gets ${MAX_CODES_PER_HOUR} codes an hour. Use the newest, or wait.`,
      seconds,
    );
  }

  private hash(email: string, code: string): string {
    return hmacSha256(this.settings.env.COPPER_JWT_SECRET, `code:${email}:${code}`);
  }
}
