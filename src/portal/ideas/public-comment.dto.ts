import { type CommentDto, MAX_COMMENT_LENGTH } from '../../ideas/comments/comment.dto.js';
import { idOrNobody, type Person } from '../../people/person.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { AttachmentIds } from '../../uploads/upload.dto.js';
import { HoneypotForm } from '../api/honeypot.js';
import type { PortalState } from '../core/portal-state.service.js';
import { CLIENT_ID } from '../feedback/public-feedback.dto.js';
import { PublicUploadDto, toPublishedUploadDtos } from '../uploads/public-upload.dto.js';

@IgnoresUnknownFields()
export class EditCommentDto {
  @Input.text({ max: MAX_COMMENT_LENGTH, description: 'Plain text.' }) body!: string;
}

export class PostCommentDto extends HoneypotForm {
  @Input.text({ max: MAX_COMMENT_LENGTH, description: 'Plain text.' }) body!: string;
  @AttachmentIds() attachment_ids?: string[];
  @Input.text(CLIENT_ID) client_message_id?: string | null;
}

export class PublicCommentDto {
  @Output.id() id!: string;
  @Output.text({ description: 'Plain text.' }) body!: string;
  @Output.oneOf(['pending', 'published'], {
    description: 'Only its author sees a comment that is `pending`.',
  })
  status!: string;
  @Output.text({ nullable: true, description: "For the team, the portal's name." }) author_name!:
    string | null;
  @Output.boolean() is_team!: boolean;
  @Output.boolean() is_pinned!: boolean;
  @Output.boolean({ description: 'Whether this visitor has written it.' }) is_own!: boolean;
  @Output.list(PublicUploadDto) attachments!: PublicUploadDto[];
  @Output.instant() created_at!: Date;
  @Output.instant({ nullable: true }) edited_at!: Date | null;
}

export const toPublicCommentDto = (
  portal: PortalState,
  person: Person | null,
  comment: CommentDto,
): PublicCommentDto => ({
  id: comment.id,
  body: comment.body,
  status: comment.status === 'published' ? 'published' : 'pending',
  author_name: comment.actor ? portal.name : (comment.author?.name ?? null),
  is_team: comment.actor !== null,
  is_pinned: comment.pinned,
  is_own: comment.author?.id === idOrNobody(person),
  attachments: toPublishedUploadDtos(portal, comment.attachments, comment.author?.id === idOrNobody(person)),
  created_at: comment.createdAt,
  edited_at: comment.editedAt,
});

@IgnoresUnknownFields()
export class FollowingDto {
  @Input.boolean() following!: boolean;
}
