import { Injectable } from '@nestjs/common';
import { CommentWriter } from '../../ideas/comments/comment-writer.js';
import { loadComment, loadComments } from '../../ideas/comments/comment.dto.js';
import { isFollowing, setFollowing } from '../../ideas/follows/follows.store.js';
import { type Subject, subjectKey } from '../../ideas/subject.js';
import { InboxEntriesService } from '../../inbox/entries/inbox-entries.service.js';
import type { PersonContext } from '../../people/person-transaction.js';
import { idOrNobody, type Person } from '../../people/person.js';
import { isUuid } from '../../platform/access/reference.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Prisma, type Row } from '../../platform/database/database.js';
import { rowKey } from '../../platform/database/sql.js';
import { OLDEST_FIRST, type Page, pageBy, type PageQuery, toPage } from '../../platform/http/pagination.js';
import { Problem } from '../../platform/http/problem.js';
import { newId } from '../../platform/ids.js';
import type { PortalState } from '../core/portal-state.service.js';
import { PublicTransaction } from '../core/public-transaction.js';
import { VisibleItemsService } from '../core/visible-items.service.js';
import { findVisibleSubject } from '../core/visible-subject.js';
import type { Visit } from '../core/visit.js';
import { normalizeText } from '../feedback/public-feedback.dto.js';
import {
  type EditCommentDto,
  type FollowingDto,
  type PostCommentDto,
  type PublicCommentDto,
  toPublicCommentDto,
} from './public-comment.dto.js';

function checkCommentsAreOn({ comments }: PortalState): void {
  if (comments === 'off') throw new Problem(404, 'not_found', 'This portal takes no comments');
}

const firstStatus = ({ comments }: PortalState) => (comments === 'open' ? 'published' : 'pending');

const visibleTo = (person: Person | null, subject: Subject): Prisma.CommentWhereInput => ({
  ...subjectKey(subject),
  OR: [{ status: 'published' }, { status: 'pending', personId: idOrNobody(person) }],
});

/** Comments and following, which are the same for ideas and items. */
@Injectable()
export class DiscussionService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly asVisitor: PublicTransaction,
    private readonly visibleItems: VisibleItemsService,
    private readonly writer: CommentWriter,
    private readonly entries: InboxEntriesService,
  ) {}

  /** Oldest first. The pinned comment comes before the others, on the first page only. */
  async listComments(visit: Visit, named: Subject, query: PageQuery): Promise<Page<PublicCommentDto>> {
    const { portal, person } = visit;
    checkCommentsAreOn(portal);
    const where = visibleTo(person, await this.resolve(visit, named));
    const pinned = query.cursor
      ? []
      : await loadComments(this.db, portal, { where: { ...where, pinned: true } });
    const { data, nextCursor } = await pageBy(
      OLDEST_FIRST,
      { ...query, limit: Math.max(1, query.limit - pinned.length) },
      (page) => loadComments(this.db, portal, { ...page, where: { ...page.where, ...where, pinned: false } }),
    );
    return {
      data: [...pinned, ...data].map((comment) => toPublicCommentDto(portal, person, comment)),
      nextCursor,
    };
  }

  /** The cursor of a page that starts shortly before the newest comment, unless the first page has that. */
  async cursorOfEnd(visit: Visit, named: Subject, limit: number): Promise<string | undefined> {
    const where = visibleTo(visit.person, await this.resolve(visit, named));
    const newest = await this.db.comment.findMany({
      where,
      orderBy: { id: 'desc' },
      take: limit,
      select: { id: true },
    });
    return newest.length < limit
      ? undefined
      : (toPage(newest, Math.ceil(limit / 2), ({ id }) => id).nextCursor ?? undefined);
  }

  async comment(visit: Visit, named: Subject, input: PostCommentDto): Promise<PublicCommentDto> {
    const { portal } = visit;
    checkCommentsAreOn(portal);
    const clientMessageId = input.client_message_id || null;
    const fields = { body: normalizeText(input.body), status: firstStatus(portal) } as const;
    if (input.website) return this.decoy(fields);

    const items = await this.visibleItems.of(portal);
    return this.asVisitor.takePart(visit, async ({ tx, person }) => {
      const subject = await findVisibleSubject(tx, visit, items, named);
      const [earlier] = clientMessageId
        ? await loadComments(tx, portal, {
            where: { personId: person.id, ...subjectKey(subject), clientMessageId },
          })
        : [];
      const comment =
        earlier ??
        (await this.writer.create(
          tx,
          portal,
          subject,
          { person },
          { ...fields, clientMessageId, attachmentIds: input.attachment_ids },
        ));
      return toPublicCommentDto(portal, person, comment);
    });
  }

  /** Where comments are moderated, the new text needs approval again. A pin was for the old text, and is taken off. */
  editComment(visit: Visit, id: string, { body }: EditCommentDto): Promise<PublicCommentDto> {
    const { portal } = visit;
    return this.withOwnComment(visit, id, async ({ tx, person }, comment) => {
      const status = portal.comments === 'moderated' ? 'pending' : comment.status;
      await this.writer.update(tx, comment, { body: normalizeText(body), status, pinned: false });
      if (status !== comment.status)
        await this.entries.add(tx, portal, { type: 'comment', personId: person.id, commentId: comment.id });
      return toPublicCommentDto(portal, person, await loadComment(tx, portal, comment.id));
    });
  }

  async deleteComment(visit: Visit, id: string): Promise<void> {
    await this.withOwnComment(visit, id, ({ tx }, comment) => tx.comment.delete({ where: rowKey(comment) }));
  }

  async isFollowing(visit: Visit, named: Subject): Promise<FollowingDto> {
    const subject = await this.resolve(visit, named);
    return {
      following:
        visit.person !== null && (await isFollowing(this.db, visit.portal, subject, visit.person.id)),
    };
  }

  async follow(visit: Visit, named: Subject, following: boolean): Promise<FollowingDto> {
    const items = await this.visibleItems.of(visit.portal);
    await this.asVisitor.run(visit, async ({ tx, now, person }) =>
      setFollowing(
        tx,
        visit.portal,
        await findVisibleSubject(tx, visit, items, named),
        person.id,
        following,
        now,
      ),
    );
    return { following };
  }

  private async resolve(visit: Visit, named: Subject): Promise<Subject> {
    return findVisibleSubject(this.db, visit, await this.visibleItems.of(visit.portal), named);
  }

  private async withOwnComment<Result>(
    visit: Visit,
    id: string,
    work: (context: PersonContext, comment: Row.Comment) => Promise<Result>,
  ): Promise<Result> {
    checkCommentsAreOn(visit.portal);
    return this.asVisitor.takePart(visit, async (context) => {
      const where = {
        personId: context.person.id,
        id,
        status: { in: ['published' as const, 'pending' as const] },
      };
      const comment = isUuid(id) && (await context.tx.comment.findFirst({ where }));
      if (!comment) throw new Problem(404, 'not_found', 'Comment not found');
      return work(context, comment);
    });
  }

  /** The reply for a bot that has filled in the honeypot. */
  private decoy(fields: Pick<PublicCommentDto, 'body' | 'status'>): PublicCommentDto {
    return {
      ...fields,
      id: newId(),
      author_name: null,
      is_team: false,
      is_pinned: false,
      is_own: true,
      attachments: [],
      created_at: this.clock.now(),
      edited_at: null,
    };
  }
}
