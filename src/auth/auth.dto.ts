import { ApiKeyDto } from '../api-keys/api-key.dto.js';
import type { Row } from '../platform/database/database.js';
import { Output } from '../platform/http/output.js';
import { TeamDto } from '../teams/team.dto.js';

export class UserDto {
  @Output.id() id!: string;
  @Output.text() email!: string;
  @Output.boolean() emailVerified!: boolean;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.boolean() hasPassword!: boolean;
  @Output.boolean() twoFactorEnabled!: boolean;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export class SessionDto {
  @Output.text({ description: 'Send it as `Authorization: Bearer`. Browsers also get it as a cookie.' })
  token!: string;
  @Output.instant() expiresAt!: Date;
  @Output.object(UserDto) user!: UserDto;
}

export class WhoAmIDto {
  @Output.oneOf(['user', 'api_key']) type!: 'user' | 'api_key';
  @Output.object(UserDto, { nullable: true }) user!: UserDto | null;
  @Output.list(TeamDto, { description: "The user's teams, or the key's one." }) teams!: TeamDto[];
  @Output.object(ApiKeyDto, { nullable: true }) key!: ApiKeyDto | null;
  @Output.object(TeamDto, { nullable: true, description: "The key's team." }) team!: TeamDto | null;
  @Output.text({ isArray: true, nullable: true, description: "The key's scopes." }) scopes!: string[] | null;
}

export function toUserDto({
  id,
  email,
  emailVerifiedAt,
  name,
  passwordHash,
  twoFactorEnabledAt,
  version,
  createdAt,
}: Row.User): UserDto {
  return {
    id,
    email,
    emailVerified: emailVerifiedAt !== null,
    name,
    hasPassword: passwordHash !== null,
    twoFactorEnabled: twoFactorEnabledAt !== null,
    version,
    createdAt,
  };
}
