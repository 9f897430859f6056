import { type Role, ROLES } from '../../platform/access/roles.js';
import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class InviteDto {
  @Input.email() email!: string;
  @Input.oneOf(ROLES, { optional: true, description: '`viewer` by default.' }) role: Role = 'viewer';
}

export class InvitationTokenDto {
  @Input.text({ max: 200, description: 'From the mail.' }) token!: string;
}

export class InvitationDto {
  @Output.id() id!: string;
  @Output.text() email!: string;
  @Output.oneOf(ROLES) role!: Role;
  @Output.id() invitedById!: string;
  @Output.instant() createdAt!: Date;
  @Output.instant() expiresAt!: Date;
}

export class InvitationPreviewDto {
  @Output.text() email!: string;
  @Output.oneOf(ROLES) role!: Role;
  @Output.text() teamName!: string;
}

export function toInvitationDto({
  id,
  email,
  role,
  invitedById,
  createdAt,
  expiresAt,
}: Row.Invitation): InvitationDto {
  return { id, email, role, invitedById, createdAt, expiresAt };
}
