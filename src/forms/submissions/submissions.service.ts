import { Injectable } from '@nestjs/common';
import { ActivityService } from '../../people/activity/activity.service.js';
import { lockPeopleShared } from '../../people/people.store.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import {
  decodeCursor,
  limitBySize,
  mapPage,
  type Page,
  type PageQuery,
  POSITION,
  toPage,
} from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import { AS_ATTACHMENTS } from '../../uploads/upload.dto.js';
import { storedFieldsOf } from '../fields.js';
import { routingOf } from '../form.dto.js';
import { findForm } from '../forms.service.js';
import { DeliveryPlanner, isDeliveryWarning } from '../routing/delivery-planner.js';
import { routeOf } from '../routing/rules.js';
import { SubmissionDelivery } from '../routing/submission-delivery.js';
import { SPAM_RETENTION } from '../spam/spam-checks.js';
import {
  type MarkSubmissionDto,
  type SubmissionDto,
  type SubmissionFilters,
  type SubmissionRow,
  type SubmissionsQuery,
  toSubmissionDto,
} from './submission.dto.js';
import {
  deleteExpiredSubmissions,
  listSubmissionSizes,
  SUBMISSION_ACTIVITY,
  submissionsWhere,
} from './submissions.store.js';
import { markEntriesRead } from '../../inbox/entries/inbox-entries.service.js';
import { lockThread } from '../../inbox/feedback.store.js';
import { ThreadWriter } from '../../inbox/thread-writer.js';
import { isOpen } from '../../inbox/thread.js';

const WITH_FILES = { omit: { searchText: true }, include: { uploads: AS_ATTACHMENTS } } as const;

export async function pageOfSubmissions(
  db: Tx,
  form: Row.Form,
  query: SubmissionFilters & PageQuery,
): Promise<Page<SubmissionRow>> {
  const sizes = await listSubmissionSizes(
    db,
    submissionsWhere(form, query, decodeCursor(query.cursor, POSITION.id)),
    query.limit + 1,
  );
  const { data, nextCursor } = toPage(
    sizes,
    limitBySize(
      sizes.map(({ size }) => size),
      query.limit,
    ),
    ({ id }) => id,
  );
  const where = { teamId: form.teamId, id: { in: data.map(({ id }) => id) } };
  return {
    data: await db.formSubmission.findMany({ ...WITH_FILES, where, orderBy: { id: 'desc' } }),
    nextCursor,
  };
}

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(
    await db.formSubmission.findFirst({ ...WITH_FILES, where: { ...siteKey(site), id } }),
    'submission',
  );

async function loadPresenter(
  db: Tx,
  { teamId }: SiteRef,
  rows: SubmissionRow[],
): Promise<(row: SubmissionRow) => SubmissionDto> {
  const where = { teamId, submissionId: { in: rows.map(({ id }) => id) } };
  const threads = await db.feedback.findMany({ where, select: { id: true, submissionId: true } });
  return (row) => toSubmissionDto(row, threads.find(({ submissionId }) => submissionId === row.id)?.id);
}

@Injectable()
export class SubmissionsService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly planner: DeliveryPlanner,
    private readonly delivery: SubmissionDelivery,
    private readonly threads: ThreadWriter,
    activity: ActivityService,
    cleanup: CleanupService,
  ) {
    activity.register(SUBMISSION_ACTIVITY);
    cleanup.register('form submissions', (now) => deleteExpiredSubmissions(db, now));
  }

  async list(scope: SiteScope, formId: string, query: SubmissionsQuery): Promise<Page<SubmissionDto>> {
    const page = await pageOfSubmissions(this.db, await findForm(this.db, scope, formId), query);
    return mapPage(page, await loadPresenter(this.db, scope, page.data));
  }

  async get(scope: SiteScope, id: string, db: Tx = this.db): Promise<SubmissionDto> {
    const row = await find(db, scope, id);
    return (await loadPresenter(db, scope, [row]))(row);
  }

  async mark(scope: SiteScope, id: string, { spam }: MarkSubmissionDto): Promise<SubmissionDto> {
    const found = await find(this.db, scope, id);
    const form = await findForm(this.db, scope, found.formId);
    const plan =
      spam || found.deliveredAt
        ? null
        : await this.planner.plan(form, routeOf(routingOf(form), storedFieldsOf(found)));
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      await lockPeopleShared(tx, scope);
      const before = await find(tx, scope, id);
      const delivery = before.deliveredAt ? null : plan;
      if (before.spam === spam && !delivery) return this.get(scope, id, tx);
      const row = await tx.formSubmission.update({
        where: rowKey(before),
        data: {
          spam,
          spamReason: spam ? 'manual' : null,
          expiresAt: spam ? addMs(now, SPAM_RETENTION) : null,
          ...(delivery && {
            recipientCount: delivery.recipientCount,
            deliveredAt: delivery.recipientCount ? now : null,
            warnings: [...before.warnings.filter((each) => !isDeliveryWarning(each)), ...delivery.warnings],
          }),
        },
      });
      await this.closeOrReopenThread(tx, scope, id, spam);
      if (delivery) await this.delivery.deliver(tx, form, row, delivery);
      await audit('submission.updated', id, { spam });
      return this.get(scope, id, tx);
    });
  }

  delete(scope: SiteScope, id: string): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await find(tx, scope, id);
      await tx.formSubmission.delete({ where: rowKey(row), select: { id: true } });
      await this.delivery.withdraw(tx, row);
      await audit('submission.deleted', id);
    });
  }

  /** Spam needs no answer. A thread that was closed unanswered waits for one again once it is no spam. */
  private async closeOrReopenThread(
    tx: Tx,
    site: SiteRef,
    submissionId: string,
    isSpam: boolean,
  ): Promise<void> {
    const where = { ...siteKey(site), submissionId };
    const found = await tx.feedback.findFirst({ where, select: { id: true } });
    if (!found) return;
    await lockThread(tx, site, found.id);
    const thread = await tx.feedback.findFirstOrThrow({ where });
    if (isSpam) await markEntriesRead(tx, site, { feedbackId: thread.id });
    const changesStatus = isSpam ? isOpen(thread) : thread.status === 'closed' && !thread.firstRespondedAt;
    const status = isSpam ? 'closed' : 'new';
    await this.threads.update(tx, thread, { spam: isSpam, ...(changesStatus && { status }) });
  }
}
