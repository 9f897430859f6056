import { Injectable } from '@nestjs/common';
import { ActivityService } from '../../people/activity/activity.service.js';
import { lockPeople } from '../../people/people.store.js';
import { PersonErasing } from '../../people/person-removal.service.js';
import type { Person } from '../../people/person.js';
import type { SiteRef, SiteScope, TeamScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { escapeLike } from '../../platform/database/folded-text.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import { AnalyticsReader } from '../analytics-reader.js';
import { lockAnalytics } from '../analytics.store.js';
import { IssueGrouper } from '../errors/issue-grouper.js';
import { EventStore } from '../events/event-store.js';
import { toEventDto } from '../events/event.dto.js';
import { ANONYMOUS_PREFIX } from '../events/event.js';
import type { AppUserDto, AppUsersQuery, UserProperties } from './app-user.dto.js';
import { countUserDeletion, listFeedbackOf } from './app-users.store.js';
import { ThreadErasure } from '../../inbox/thread-erasure.js';
import { callerAllows } from '../../platform/access/permissions.js';
import { CopiesService } from '../../platform/copies/copies.service.js';
import { appUserTie, UNKNOWN_PERSON_TIE } from '../../platform/copies/ties.js';

/** What the team sees of the apps' users, and their erasure and export together with the person who has their id. */
@Injectable()
export class AppUsersService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly audited: AuditedTransaction,
    private readonly reader: AnalyticsReader,
    private readonly store: EventStore,
    private readonly issues: IssueGrouper,
    private readonly threads: ThreadErasure,
    private readonly copies: CopiesService,
    events: EventBus,
    activity: ActivityService,
  ) {
    events.on(PersonErasing, async (tx, { person, known }) => {
      for (const userId of known.externalIds) await this.eraseUserId(tx, person, userId);
    });
    activity.registerExport('events', 'analytics:read', (tx, person) => this.exportEvents(tx, person));
    activity.registerExport('appRecords', 'analytics:read', exportOtherRecords);
  }

  list(scope: SiteScope, query: AppUsersQuery): Promise<Page<AppUserDto>> {
    const { q, userId } = query;
    const where = {
      ...siteKey(scope),
      claimedBy: null,
      userId,
      AND: q ? { userId: { contains: escapeLike(q), mode: 'insensitive' as const } } : undefined,
    };
    return this.reader.read(scope, async (tx) => {
      const { data, nextCursor } = await pageBy(NEWEST_FIRST, query, (page) =>
        tx.appUser.findMany({ ...page, where: { ...page.where, ...where } }),
      );
      return { data: await this.present(tx, scope, data), nextCursor };
    });
  }

  get(scope: SiteScope, id: string): Promise<AppUserDto> {
    return this.reader.read(scope, async (tx) => {
      const [user] = await this.present(tx, scope, [await find(tx, scope, id)]);
      return orNotFound(user, 'user');
    });
  }

  erase(scope: SiteScope, id: string): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      await lockPeople(tx, scope);
      await this.eraseUserId(tx, scope, (await find(tx, scope, id)).userId);
      await audit('app_user.erased', id);
    });
  }

  private async eraseUserId(tx: Tx, site: SiteRef, userId: string): Promise<void> {
    if (!(await lockAnalytics(tx, site, this.clock.now()))) return;
    const { siteId } = site;
    const { issueIds } = await this.store.delete(tx, site, { userId });
    const deletedIssueIds = await this.issues.deleteUnused(tx, site, issueIds);
    const claimed = await tx.appUser.findMany({
      where: { siteId, claimedBy: userId },
      select: { userId: true },
    });
    const userTies = [{ userId }, ...claimed].map((user) => appUserTie(site, user.userId));
    this.copies.withdraw(tx, site, [...deletedIssueIds, ...userTies, UNKNOWN_PERSON_TIE]);
    await tx.eventAttachment.deleteMany({ where: { siteId, userId } });
    await tx.questionnaireResponse.deleteMany({ where: { siteId, userId } });
    await countUserDeletion(tx, site);
    await tx.appUser.deleteMany({ where: { siteId, OR: [{ userId }, { claimedBy: userId }] } });
    await this.threads.erase(tx, site, await listFeedbackOf(tx, site, userId));
  }

  private async present(tx: Tx, site: SiteRef, rows: Row.AppUser[]): Promise<AppUserDto[]> {
    const userIds = rows.map(({ userId }) => userId);
    const periods = await this.store.findUserPeriods(tx, site, userIds);
    const people = await tx.person.findMany({
      where: { ...siteKey(site), externalId: { in: userIds } },
      select: { id: true, externalId: true },
    });
    return rows.map(({ id, userId, properties, createdAt }) => {
      const { firstSeenAt = createdAt, lastSeenAt = createdAt } = periods.get(userId) ?? {};
      return {
        id,
        userId,
        anonymous: userId.startsWith(ANONYMOUS_PREFIX),
        personId: people.find(({ externalId }) => externalId === userId)?.id ?? null,
        properties: properties as UserProperties,
        firstSeenAt: firstSeenAt < createdAt ? firstSeenAt : createdAt,
        lastSeenAt,
      };
    });
  }

  private async *exportEvents(tx: Tx, person: Person): AsyncGenerator<object[]> {
    if (!person.externalId) return;
    const filter = { ...siteKey(person), userId: person.externalId, dataMode: 'all' as const };
    for (let cursor: string | null | undefined; cursor !== null;) {
      const page = await this.store.list(tx, filter, { cursor, limit: 100 });
      yield page.data.map(toEventDto);
      cursor = page.nextCursor;
    }
  }
}

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(await db.appUser.findFirst({ where: { ...siteKey(site), id, claimedBy: null } }), 'user');

async function* exportOtherRecords(tx: Tx, person: Person, scope: TeamScope): AsyncGenerator<object[]> {
  const { teamId, siteId, externalId: userId } = person;
  if (!userId) return;
  const typed = (type: string, records: object[]) => records.map((record) => ({ type, ...record }));
  const ofUser = { where: { siteId, userId }, omit: { teamId: true, siteId: true } } as const;
  yield typed(
    'user',
    await tx.appUser.findMany({ ...ofUser, where: { siteId, OR: [{ userId }, { claimedBy: userId }] } }),
  );
  yield typed('attachment', await tx.eventAttachment.findMany(ofUser));
  yield typed('response', await tx.questionnaireResponse.findMany(ofUser));
  if (!callerAllows(scope, 'feedback:read')) return;
  const ids = (await listFeedbackOf(tx, person, userId)).map(({ id }) => id);
  const select = { id: true, description: true, email: true, browserInfo: true, createdAt: true };
  yield typed('feedback', await tx.feedback.findMany({ where: { teamId, id: { in: ids } }, select }));
}
