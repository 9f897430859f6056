import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { asMarkdown, type PromoteDto } from '../../inbox/promotion.js';
import { lockPeopleShared } from '../../people/people.store.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { escapeLike } from '../../platform/database/folded-text.js';
import { SORT_VALUE } from '../../platform/database/keyset.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { decodeCursor, mapPage, type Page, POSITION, toPage } from '../../platform/http/pagination.js';
import { conflict, invalidField, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import type { ItemDetailDto } from '../../roadmap/item.dto.js';
import { checkItemsOfSite } from '../../roadmap/items/site-items.js';
import { type AuditedContext, AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import { AnalyticsReader } from '../analytics-reader.js';
import { lockAnalytics } from '../analytics.store.js';
import { findApp } from '../apps/apps.service.js';
import { EventStore } from '../events/event-store.js';
import { inDataMode } from '../events/event.js';
import {
  type CountedIssueDto,
  type IssueDto,
  type IssuesQuery,
  toIssueDto,
  type UpdateIssueDto,
} from './issue.dto.js';
import { ItemQuotesService } from '../../roadmap/quotes/item-quotes.service.js';

export const findIssue = async (db: Tx, site: SiteRef, id: string): Promise<Row.Issue> =>
  orNotFound(await db.issue.findFirst({ where: { ...siteKey(site), id } }), 'issue');

const NO_USAGE = { events: 0, sessions: 0, users: 0 };
const LAST_SEEN = z.tuple([SORT_VALUE.instant, POSITION.id]);

@Injectable()
export class IssuesService {
  constructor(
    private readonly audited: AuditedTransaction,
    private readonly reader: AnalyticsReader,
    private readonly store: EventStore,
    private readonly quotes: ItemQuotesService,
  ) {}

  list(
    scope: SiteScope,
    { status, appId, itemId, dataMode, q, cursor, limit }: IssuesQuery,
  ): Promise<Page<CountedIssueDto>> {
    const [lastSeenAt, id] = decodeCursor(cursor, LAST_SEEN) ?? [];
    return this.reader.read(scope, async (tx) => {
      if (appId) await findApp(tx, scope, appId);
      await checkItemsOfSite(tx, scope, itemId);
      const rows = await tx.issue.findMany({
        where: {
          ...siteKey(scope),
          ...inDataMode(dataMode),
          appId,
          itemId,
          status: status && { in: status },
          title: q ? { contains: escapeLike(q), mode: 'insensitive' } : undefined,
          OR: id ? [{ lastSeenAt: { lt: lastSeenAt } }, { lastSeenAt, id: { lt: id } }] : undefined,
        },
        orderBy: [{ lastSeenAt: 'desc' }, { id: 'desc' }],
        take: limit + 1,
      });
      const page = toPage(rows, limit, (last) => [last.lastSeenAt, last.id]);
      const usage = await this.store.countIssues(
        tx,
        scope,
        page.data.map((row) => row.id),
      );
      return mapPage(page, (row) => ({ ...toIssueDto(row), ...(usage.get(row.id) ?? NO_USAGE) }));
    });
  }

  get(scope: SiteScope, id: string): Promise<CountedIssueDto> {
    return this.reader.read(scope, async (tx) => ({
      ...toIssueDto(await findIssue(tx, scope, id)),
      ...((await this.store.countIssues(tx, scope, [id])).get(id) ?? NO_USAGE),
    }));
  }

  update(scope: SiteScope, id: string, input: UpdateIssueDto, check: VersionCheck): Promise<IssueDto> {
    return this.withIssue(scope, id, async (edit, before) => {
      check(before.version);
      await checkItemsOfSite(edit.tx, scope, input.itemId);
      const { status = before.status, itemId } = input;
      if (status !== 'resolved' && input.resolvedAtVersion)
        throw invalidField('resolvedAtVersion', 'resolvedAtVersion needs the status resolved');
      const isResolving = status === 'resolved' && before.status !== 'resolved';
      const { resolvedAtVersion = isResolving ? before.newestAppVersion : undefined } = input;
      return toIssueDto(await save(edit, before, { status, resolvedAtVersion, itemId }));
    });
  }

  promote(scope: SiteScope, id: string, input: PromoteDto): Promise<ItemDetailDto> {
    return this.withIssue(scope, id, async (edit, issue) => {
      if (issue.itemId) throw conflict('already_planned', `This issue belongs to the item ${issue.itemId}.`);
      const facts = [issue.errorType, issue.sourceModule].flatMap((fact) =>
        fact ? [`- ${asMarkdown(toSingleLine(fact))}`] : [],
      );
      const quote = { title: `Fix: ${issue.title}`, description: facts.join('\n'), ties: [issue.id] };
      const item = await this.quotes.createItem(scope, quote, input);
      await save(edit, issue, { itemId: item.id });
      return item;
    });
  }

  private withIssue<Result>(
    scope: SiteScope,
    id: string,
    work: (edit: AuditedContext, issue: Row.Issue) => Promise<Result>,
  ): Promise<Result> {
    return this.audited.run(scope, async (edit) => {
      // Writing an item may need this lock, which comes before that of analytics.
      await lockPeopleShared(edit.tx, scope);
      await lockAnalytics(edit.tx, scope, edit.now);
      return work(edit, await findIssue(edit.tx, scope, id));
    });
  }
}

async function save(
  { tx, now, audit }: AuditedContext,
  before: Row.Issue,
  fields: Partial<Pick<Row.Issue, 'status' | 'resolvedAtVersion' | 'itemId'>>,
): Promise<Row.Issue> {
  const changes = changedFields(before, fields);
  if (Object.keys(changes).length === 0) return before;
  await audit('issue.updated', before.id, { changes });
  // Whoever changes the status has seen the issue, and needs no alert about it.
  const statusChange = changes.status && { statusChangedAt: now, alertAt: null };
  return tx.issue.update({
    where: rowKey(before),
    data: { ...fields, ...statusChange, ...nextVersion(now) },
  });
}
