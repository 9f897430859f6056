import { Injectable } from '@nestjs/common';
import {
  hasTooManyProperties,
  PERSON_LIMITS,
  type Properties,
  withPropertyChanges,
} from '../../format/people/person-fields.js';
import { KEY_MARK } from '../../platform/access/permissions.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Prisma, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { lockPeople } from '../people.store.js';
import { PersonRemovalService } from '../person-removal.service.js';
import {
  createPerson,
  findPerson,
  type Person,
  type PersonFields,
  updatePerson,
  WITHOUT_SEARCH_COLUMNS,
} from '../person.js';
import { IdentitySecretService } from './identity-secret.service.js';
import {
  invalidToken,
  looksLikeJwt,
  payloadIfSigned,
  readClaims,
  type TokenClaims,
} from './identity-token.js';
import { PersonSessionsService, SESSION_MARK } from './person-sessions.service.js';

/** Of several people with one address, the one who has proved it last. */
const LAST_PROVED = [
  { emailVerifiedAt: { sort: 'desc', nulls: 'last' } },
  { id: 'asc' },
] satisfies Prisma.PersonOrderByWithRelationInput[];

/** Turns a proof of identity into a person, and merges into them what turns out to be theirs. */
@Injectable()
export class IdentityService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly secrets: IdentitySecretService,
    private readonly sessions: PersonSessionsService,
    private readonly removal: PersonRemovalService,
  ) {}

  findVisitor(site: SiteRef, visitorKey: string, db: Tx = this.db): Promise<Person | null> {
    return findPerson(db, { teamId: site.teamId, visitorKey });
  }

  findByEmail(db: Tx, site: SiteRef, email: string): Promise<Person | null> {
    return db.person.findFirst({
      where: { ...siteKey(site), email },
      orderBy: LAST_PROVED,
      omit: WITHOUT_SEARCH_COLUMNS,
    });
  }

  /**
   * The person of a site's token or of a session. Gives `null` for a value that a client of 0.1.0 may send along, where
   * the public API ignored the header: one of Copper's own credentials, or any other text while the site has no secret.
   */
  async authenticate(site: SiteRef, token: string): Promise<Person | null> {
    if (token.startsWith(SESSION_MARK)) {
      const person = await this.sessions.findPerson(site, token);
      if (!person) throw invalidToken("has expired, or is another site's");
      return person;
    }
    const secrets = await this.secrets.current(site);
    const payload = payloadIfSigned(token, secrets);
    if (payload) return this.ofClaims(site, readClaims(payload, this.clock.now()));

    const isCoppersOwn =
      token.startsWith(KEY_MARK) || payloadIfSigned(token, [this.settings.env.COPPER_JWT_SECRET]);
    if (isCoppersOwn || (secrets.length === 0 && !looksLikeJwt(token))) return null;
    throw invalidToken("is not signed with this site's identity secret, using HS256");
  }

  /** The person whose address has just been proved. The caller holds the exclusive lock. */
  async ofProvedEmail(tx: Tx, site: SiteRef, email: string, language: string | null): Promise<Person> {
    const now = this.clock.now();
    const person = await this.findByEmail(tx, site, email);
    return person
      ? updatePerson(
          tx,
          person,
          { emailVerifiedAt: person.emailVerifiedAt ?? now, language: person.language ?? language },
          now,
        )
      : createPerson(tx, site, { email, emailVerifiedAt: now, language }, now);
  }

  /** Like `adoptVisitor`, for every request that has both a token and a visitor id. Most need no lock. */
  async adoptVisitorIfKnown(person: Person, visitorKey: string): Promise<Person> {
    if (!mayMerge(await this.findVisitor(person, visitorKey), person)) return person;
    return this.db.teamTransaction(person, async (tx) => {
      await lockPeople(tx, person);
      const current = await findPerson(tx, { teamId: person.teamId, id: person.id });
      return current ? this.adoptVisitor(tx, current, visitorKey) : person;
    });
  }

  /**
   * Merges an anonymous visitor into a person. The visitor's id then leads to nobody, as if it were new. The caller holds
   * the exclusive lock.
   */
  async adoptVisitor(tx: Tx, person: Person, visitorKey: string): Promise<Person> {
    const visitor = await this.findVisitor(person, visitorKey, tx);
    return mayMerge(visitor, person) ? this.removal.merge(tx, visitor, person) : person;
  }

  private async ofClaims(site: SiteRef, claims: TokenClaims): Promise<Person> {
    const { externalId, email } = claims;
    const now = this.clock.now();
    const known = await findPerson(this.db, { ...siteKey(site), externalId });
    if (known && Object.keys(changedFields(known, fieldsFrom(claims, known, now))).length === 0) return known;

    return this.db.teamTransaction(site, async (tx) => {
      await lockPeople(tx, site);
      let person = await findPerson(tx, { ...siteKey(site), externalId });
      // Someone who has another id at the site is another person, whatever their address.
      const sameAddress = email ? await findPerson(tx, { ...siteKey(site), email, externalId: null }) : null;
      if (sameAddress) person = person ? await this.removal.merge(tx, sameAddress, person) : sameAddress;
      const fields = fieldsFrom(claims, person, now);
      if (!person) return createPerson(tx, site, fields, now);
      // Whoever has signed in through an address must lose access when it is no longer the person's.
      if (email && email !== person.email)
        await this.sessions.revoke(tx, site, { personIds: [person.id], method: 'email' });
      return updatePerson(tx, person, fields, now);
    });
  }
}

function fieldsFrom(claims: TokenClaims, stored: Person | null, now: Date): PersonFields {
  const { email } = claims;
  const properties =
    claims.properties && withPropertyChanges((stored?.properties ?? {}) as Properties, claims.properties);
  if (properties && hasTooManyProperties(properties))
    throw invalidToken(`would give its user more than ${PERSON_LIMITS.properties} properties`);
  const verifiedAt = (stored?.email === email && stored?.emailVerifiedAt) || now;
  return { ...claims, properties, emailVerifiedAt: email ? verifiedAt : undefined };
}

/** Otherwise whoever uses the browser next would inherit a block, and a blocked person would gain votes. */
const mayMerge = (visitor: Person | null, into: Person): visitor is Person =>
  visitor !== null && !visitor.blockedAt && !into.blockedAt;
