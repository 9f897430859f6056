import { Injectable } from '@nestjs/common';
import { markEntriesRead } from '../../inbox/entries/inbox-entries.service.js';
import { lockPeople, lockPeopleShared } from '../../people/people.store.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database, type Row } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { type AuditedContext, AuditedTransaction } from '../../sites/audited-transaction.js';
import { findSubject, subjectKey } from '../subject.js';
import { CommentWriter } from './comment-writer.js';
import {
  type CommentDto,
  type CommentsQuery,
  type CreateCommentDto,
  loadComment,
  loadComments,
  type UpdateCommentDto,
} from './comment.dto.js';

/** What the team does with comments. */
@Injectable()
export class CommentsService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly writer: CommentWriter,
  ) {}

  async list(scope: SiteScope, query: CommentsQuery): Promise<Page<CommentDto>> {
    const subject = (query.ideaId ?? query.itemId) && subjectKey(await findSubject(this.db, scope, query));
    const where = { ...subject, status: query.status ? { in: query.status } : { not: 'spam' as const } };
    return pageBy(NEWEST_FIRST, query, (page) =>
      loadComments(this.db, scope, { ...page, where: { ...page.where, ...where } }),
    );
  }

  get(scope: SiteScope, id: string): Promise<CommentDto> {
    return loadComment(this.db, scope, id);
  }

  create(scope: SiteScope, { ideaId, itemId, ...input }: CreateCommentDto): Promise<CommentDto> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      await lockPeopleShared(tx, scope);
      const subject = await findSubject(tx, scope, { ideaId, itemId });
      const comment = await this.writer.create(tx, scope, subject, { actor: scope.actor }, input);
      await markEntriesRead(tx, scope, subjectKey(subject));
      await audit('comment.created', comment.id, { ...subjectKey(subject), status: comment.status });
      return comment;
    });
  }

  update(scope: SiteScope, id: string, input: UpdateCommentDto, check: VersionCheck): Promise<CommentDto> {
    return this.withComment(scope, id, check, async ({ tx, audit }, comment) => {
      const fields = Object.keys(changedFields(comment, input));
      if (fields.length > 0) {
        await this.writer.update(tx, comment, input);
        await audit('comment.updated', id, { fields, status: input.status });
      }
      await tx.inboxEntry.updateMany({ where: { commentId: id }, data: { unread: false } });
      return loadComment(tx, scope, id);
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.withComment(scope, id, check, async ({ tx, audit }, comment) => {
      await this.writer.delete(tx, comment);
      await audit('comment.deleted', id);
    });
  }

  /** The exclusive lock keeps the author from changing the text while it is being approved. */
  private withComment<Result>(
    scope: SiteScope,
    id: string,
    check: VersionCheck,
    work: (edit: AuditedContext, comment: Row.Comment) => Promise<Result>,
  ): Promise<Result> {
    return this.audited.run(scope, async (edit) => {
      await lockPeople(edit.tx, scope);
      const comment = orNotFound(
        await edit.tx.comment.findFirst({ where: { ...siteKey(scope), id } }),
        'comment',
      );
      check(comment.version);
      return work(edit, comment);
    });
  }
}
