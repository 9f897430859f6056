import { AS_AUTHOR, AuthorDto } from '../../people/person.dto.js';
import { ActorDto, loadActors } from '../../platform/access/actors.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Prisma, Row, Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import { AS_ATTACHMENTS, AttachmentIds, UploadDto } from '../../uploads/upload.dto.js';

export const COMMENT_STATUSES = ['pending', 'published', 'spam', 'internal'] as const;
export type CommentStatus = (typeof COMMENT_STATUSES)[number];

export const MAX_COMMENT_LENGTH = 5_000;

export class CreateCommentDto {
  @Input.id(OPTIONAL) ideaId?: string;
  @Input.id(OPTIONAL) itemId?: string;
  @Input.text({ max: MAX_COMMENT_LENGTH, description: 'Plain text.' }) body!: string;
  @Input.oneOf(['published', 'internal'], {
    ...OPTIONAL,
    description: '`internal` for a note that only the team sees.',
  })
  status: 'published' | 'internal' = 'published';
  @Input.boolean({ ...OPTIONAL, description: 'Shows it first, in place of the comment that was pinned.' })
  pinned?: boolean;
  @AttachmentIds() attachmentIds?: string[];
}

export class UpdateCommentDto {
  @Input.text({ ...OPTIONAL, max: MAX_COMMENT_LENGTH }) body?: string;
  @Input.oneOf(COMMENT_STATUSES, { ...OPTIONAL, description: 'Only `published` is public.' })
  status?: CommentStatus;
  @Input.boolean(OPTIONAL) pinned?: boolean;
}

export class CommentsQuery extends PageQuery {
  @Input.id({ query: 'one' }) ideaId?: string;
  @Input.id({ query: 'one' }) itemId?: string;
  @Input.oneOf(COMMENT_STATUSES, { query: 'list', description: 'All but `spam` by default.' })
  status?: CommentStatus[];
}

export class CommentDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.id({ nullable: true }) ideaId!: string | null;
  @Output.id({ nullable: true }) itemId!: string | null;
  @Output.text({ description: 'The title of the idea or the item.' }) subjectTitle!: string;
  @Output.text({ description: 'Plain text.' }) body!: string;
  @Output.oneOf(COMMENT_STATUSES) status!: CommentStatus;
  @Output.boolean() pinned!: boolean;
  @Output.object(AuthorDto, { nullable: true, description: '`null` for the team.' })
  author!: AuthorDto | null;
  @Output.object(ActorDto, { nullable: true, description: 'Who has written it for the team.' })
  actor!: ActorDto | null;
  @Output.list(UploadDto) attachments!: UploadDto[];
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant({ nullable: true }) editedAt!: Date | null;
}

export async function loadComments(
  db: Tx,
  site: SiteRef,
  query: Pick<Prisma.CommentFindManyArgs, 'where' | 'orderBy' | 'take'>,
): Promise<CommentDto[]> {
  const title = { select: { title: true } };
  const rows = await db.comment.findMany({
    ...query,
    where: { ...query.where, ...siteKey(site) },
    include: { person: AS_AUTHOR, uploads: AS_ATTACHMENTS, idea: title, item: title },
  });
  const actorsOf = ({ actorType, actorId }: Row.Comment) =>
    actorType && actorId ? [{ actorType, actorId }] : [];
  const actorOf = await loadActors(db, site.teamId, rows.flatMap(actorsOf));
  return rows.map((row) => ({
    id: row.id,
    siteId: row.siteId,
    ideaId: row.ideaId,
    itemId: row.itemId,
    subjectTitle: (row.idea ?? row.item)?.title ?? '',
    body: row.body,
    status: row.status,
    pinned: row.pinned,
    author: row.person,
    actor: actorsOf(row).map(actorOf)[0] ?? null,
    attachments: row.uploads,
    version: row.version,
    createdAt: row.createdAt,
    editedAt: row.editedAt,
  }));
}

export const loadComment = async (db: Tx, site: SiteRef, id: string): Promise<CommentDto> =>
  orNotFound((await loadComments(db, site, { where: { id } }))[0], 'comment');
