import { Injectable } from '@nestjs/common';
import { lockPeopleShared } from '../../people/people.store.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { invalidField, orNotFound } from '../../platform/http/problem.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { lockAnalytics } from '../analytics.store.js';
import { EventStore } from '../events/event-store.js';
import { ANONYMOUS_PREFIX } from '../events/event.js';
import { type ClaimDto, MAX_PROPERTIES, type SetPropertiesDto, type UserProperties } from './app-user.dto.js';
import { reassignFeedback, registerAppUsers } from './app-users.store.js';

export const findAppUser = (db: Tx, { siteId }: SiteRef, userId: string): Promise<Row.AppUser | null> =>
  db.appUser.findUnique({ where: { siteId_userId: { siteId, userId } } });

/** The user id that stands for this one: that of whoever has claimed it, or else itself. */
export async function resolveUserId(db: Tx, site: SiteRef, userId: string): Promise<string> {
  return (await findAppUser(db, site, userId))?.claimedBy ?? userId;
}

const propertiesOf = (user: Row.AppUser | null) => (user?.properties ?? {}) as UserProperties;

/** What apps say about their users. None of it reaches a person, because anyone with a client key can say it. */
@Injectable()
export class AppIdentityService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly limits: RateLimitService,
    private readonly store: EventStore,
  ) {}

  /** Runs a change with `lockAnalytics` held, and with the user id stored and resolved. */
  async change<Result, UserId extends string | null>(
    site: SiteRef,
    userId: UserId,
    work: (context: { tx: Tx; now: Date; userId: UserId }) => Promise<Result>,
  ): Promise<Result> {
    await this.limits.consume('appRecordsBySite', site.siteId);
    return this.db.teamTransaction(site, async (tx) => {
      const now = this.clock.now();
      // An erasure takes this lock first too, and a thread may only be opened with it.
      await lockPeopleShared(tx, site);
      orNotFound(await lockAnalytics(tx, site, now), 'site');
      const claims = await registerAppUsers(tx, site, userId ? [userId] : [], now);
      return work({ tx, now, userId: (claims.get(userId ?? '') ?? userId) as UserId });
    });
  }

  /** Gives the number of events that have moved. Those that an earlier claim has moved stay where they are. */
  async claim(site: SiteRef, { anonymous_id: anonymousId, user_id: userId }: ClaimDto): Promise<number> {
    if (!anonymousId.startsWith(ANONYMOUS_PREFIX))
      throw invalidField('anonymous_id', `anonymous_id must start with ${ANONYMOUS_PREFIX}`);
    if (userId.startsWith(ANONYMOUS_PREFIX))
      throw invalidField('user_id', `user_id must not start with ${ANONYMOUS_PREFIX}`);
    // The Swift SDK repeats its claim at every launch.
    if ((await resolveUserId(this.db, site, anonymousId)) === userId) return 0;

    return this.change(site, userId, async ({ tx, now }) => {
      const { siteId } = site;
      const anonymous = await findAppUser(tx, site, anonymousId);
      const known = orNotFound(await findAppUser(tx, site, userId), 'user');
      const own = propertiesOf(known);
      const inherited = Object.entries(propertiesOf(anonymous)).filter(([name]) => !Object.hasOwn(own, name));
      await tx.appUser.update({
        where: { siteId_userId: { siteId, userId } },
        data: {
          properties: Object.fromEntries([...Object.entries(own), ...inherited].slice(0, MAX_PROPERTIES)),
          questionnairesDismissedAt: known.questionnairesDismissedAt ?? anonymous?.questionnairesDismissedAt,
          createdAt: anonymous && anonymous.createdAt < known.createdAt ? anonymous.createdAt : undefined,
        },
      });
      await tx.appUser.upsert({
        where: { siteId_userId: { siteId, userId: anonymousId } },
        create: { ...siteKey(site), userId: anonymousId, claimedBy: userId, createdAt: now },
        update: { claimedBy: userId, properties: {}, questionnairesDismissedAt: null },
      });

      const move = { where: { siteId, userId: anonymousId }, data: { userId } };
      await tx.eventAttachment.updateMany(move);
      await tx.questionnaireResponse.updateMany(move);
      await reassignFeedback(tx, site, anonymousId, userId);
      return this.store.reassign(tx, site, anonymousId, userId);
    });
  }

  /** An empty value deletes its property. Gives all of the user's properties. */
  setProperties(site: SiteRef, { user_id, properties: changes }: SetPropertiesDto): Promise<UserProperties> {
    return this.change(site, user_id, async ({ tx, userId }) => {
      const properties = withoutEmptyValues({
        ...propertiesOf(await findAppUser(tx, site, userId)),
        ...changes,
      });
      if (Object.keys(properties).length > MAX_PROPERTIES)
        throw invalidField(
          'properties',
          `properties must have at most ${MAX_PROPERTIES} entries, with the stored ones`,
        );
      await tx.appUser.update({
        where: { siteId_userId: { siteId: site.siteId, userId } },
        data: { properties },
      });
      return properties;
    });
  }
}

export const withoutEmptyValues = (properties: UserProperties): UserProperties =>
  Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== ''));
