import { ROLES, type Role } from '../../platform/access/roles.js';
import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class UpdateMemberDto {
  @Input.oneOf(ROLES) role!: Role;
}

export class MemberDto {
  @Output.id({ description: "The user's id." }) id!: string;
  @Output.text() email!: string;
  @Output.boolean() emailVerified!: boolean;
  @Output.boolean() twoFactorEnabled!: boolean;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.oneOf(ROLES) role!: Role;
  @Output.boolean({ description: 'They have no access until an owner confirms them.' }) suspended!: boolean;
  @Output.integer() version!: number;
  @Output.instant({ description: 'When they joined.' }) createdAt!: Date;
}

export function toMemberDto({
  user,
  role,
  suspendedAt,
  version,
  createdAt,
}: Row.Membership & { user: Row.User }): MemberDto {
  return {
    id: user.id,
    email: user.email,
    emailVerified: user.emailVerifiedAt !== null,
    twoFactorEnabled: user.twoFactorEnabledAt !== null,
    name: user.name,
    role,
    suspended: suspendedAt !== null,
    version,
    createdAt,
  };
}
