import { Injectable } from '@nestjs/common';
import { invalidToken, looksLikeJwt } from '../../people/identity/identity-token.js';
import { IdentityService } from '../../people/identity/identity.service.js';
import { PersonCodesService } from '../../people/identity/person-codes.service.js';
import { type PersonSession, PersonSessionsService } from '../../people/identity/person-sessions.service.js';
import { lockPeople } from '../../people/people.store.js';
import { getPerson, idOrNobody, type Person } from '../../people/person.js';
import { HOUR, SECOND } from '../../platform/clock.js';
import { Database, type Row } from '../../platform/database/database.js';
import { forbidden, tooManyRequests } from '../../platform/http/problem.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { notAdmitted } from '../core/admission.js';
import { toQueryString } from '../core/query-string.js';
import { browserOf, type Visit } from '../core/visit.js';
import type { AskToSignInDto, SignInCodeDto } from './account.dto.js';
import { addressTie } from '../../platform/copies/ties.js';
import { admits } from '../../publishing/admission.store.js';

export interface SignedIn {
  person: Person;
  session: PersonSession;
}

/** Signs visitors in to a portal, with a mailed code or link, or with a site's token. */
@Injectable()
export class SignInService {
  constructor(
    private readonly db: Database,
    private readonly limits: RateLimitService,
    private readonly mailer: MailService,
    private readonly identity: IdentityService,
    private readonly codes: PersonCodesService,
    private readonly sessions: PersonSessionsService,
  ) {}

  /** `returnPath` is the page below the portal's own that the mailed link ends on. */
  async askToSignIn(visit: Visit, { email, website }: AskToSignInDto, returnPath = ''): Promise<void> {
    checkEmailSignIn(visit);
    await this.limits.consume('signInMailsByIp', visit.network);
    if (website || (await this.mail(visit, email, returnPath, 'signInMail'))) return;
    throw tooManyRequests('This address has had too many mails. Use the newest, or wait.', HOUR / SECOND);
  }

  /** For an address that came with feedback. The feedback is stored already, so a limit only stops the mail. */
  async askToConfirm(visit: Visit, email: string, returnPath: string): Promise<void> {
    if (visit.portal.emailSignIn && (await this.limits.secondsToWait('signInMailsByIp', visit.network)) === 0)
      await this.mail(visit, email, returnPath, 'addressMail');
  }

  /** Whoever types the code does so on purpose, so their browser's visitor is merged. */
  async withCode(visit: Visit, { email, code }: SignInCodeDto): Promise<SignedIn> {
    checkEmailSignIn(visit);
    const row = await this.codes.checkCode(visit.portal, email, code.normalize('NFKC').replace(/\s/g, ''));
    return this.finish(visit, row, visit.visitor?.key);
  }

  /**
   * Merges the visitor who asked for the link, and not the one who opens it. Anyone could otherwise get at a stranger's
   * feedback by sending them a link for their own address.
   */
  async withLink(visit: Visit, link: string): Promise<SignedIn> {
    checkEmailSignIn(visit);
    const row = await this.codes.checkLink(visit.portal, link);
    return this.finish(visit, row, row.visitorKey);
  }

  /** Starts a session for the person of the visit's token. */
  withToken(visit: Visit, { mergesVisitor }: { mergesVisitor: boolean }): Promise<PersonSession> {
    const { portal, person, visitor, credentials } = visit;
    // A session must not be able to start another, or it would never end.
    if (!visit.isSignedIn || !looksLikeJwt(credentials.token ?? ''))
      throw invalidToken("must be one of the site's own");
    return this.db.teamTransaction(portal, async (tx) => {
      await lockPeople(tx, portal);
      const current = await getPerson(tx, portal, idOrNobody(person));
      if (visitor && mergesVisitor) await this.identity.adoptVisitor(tx, current, visitor.key);
      return this.sessions.start(tx, current, 'token', visitor?.key ?? null);
    });
  }

  signOut(visit: Visit): Promise<void> {
    return this.sessions.signOut(
      visit.portal,
      visit.isSignedIn ? idOrNobody(visit.person) : null,
      browserOf(visit),
    );
  }

  /** False if the address has had too many mails. Nothing that the caller sees shows whom a private portal admits. */
  private async mail(
    { portal, visitor, language }: Visit,
    email: string,
    returnPath: string,
    kind: 'signInMail' | 'addressMail',
  ): Promise<boolean> {
    if ((await this.limits.secondsToWait('signInMailsByAddress', email)) > 0) return false;
    return this.db.teamTransaction(portal, async (tx) => {
      const issued = await this.codes.issue(tx, portal, email, visitor?.key);
      const person = await this.identity.findByEmail(tx, portal, email);
      if (!issued || !admits(portal, person, email)) return issued !== null;

      const t = translatorFor(language);
      const name = toSingleLine(portal.name);
      const link = `${portal.url}/sign-in/link${toQueryString({ key: issued.link, return: returnPath || undefined })}`;
      const paragraphs = [
        `${t(`${kind}.open`, { name })}\n${link}`,
        kind === 'signInMail' && t('signInMail.code', { code: issued.code }),
        t('mail.ignore'),
      ];
      const mail = {
        to: email,
        subject: t(`${kind}.subject`, { name }),
        text: `${paragraphs.filter(Boolean).join('\n\n')}\n`,
      };
      await this.mailer.send(tx, mail, {
        owner: portal,
        ties: [addressTie(portal, email), ...(person ? [person.id] : [])],
        priority: 'urgent',
      });
      return true;
    });
  }

  private finish(
    { portal, visitor, language }: Visit,
    code: Row.PersonCode,
    visitorKey: string | null | undefined,
  ): Promise<SignedIn> {
    return this.db.teamTransaction(portal, async (tx) => {
      await lockPeople(tx, portal);
      await this.codes.spend(tx, code);
      const proved = await this.identity.ofProvedEmail(tx, portal, code.email, language);
      if (!admits(portal, proved)) throw notAdmitted();
      const person = visitorKey ? await this.identity.adoptVisitor(tx, proved, visitorKey) : proved;
      return { person, session: await this.sessions.start(tx, person, 'email', visitor?.key ?? null) };
    });
  }
}

function checkEmailSignIn({ portal }: Visit): void {
  if (!portal.emailSignIn)
    throw forbidden('This portal does not offer sign-in by email.', 'email_sign_in_off');
}
