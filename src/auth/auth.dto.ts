import type { Row } from '../platform/database/database.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { TeamDto } from '../teams/team.dto.js';

export class SignUpDto {
  @Input.email() email!: string;
  @Input.text({ min: 8, max: 256, exact: true }) password!: string;
  @Input.text({ max: 100, optional: true, nullable: true }) name?: string | null;
  @Input.text({ max: 100, optional: true, nullable: true }) teamName?: string | null;
}

export class LogInDto {
  @Input.email() email!: string;
  @Input.text({ max: 256, exact: true }) password!: string;
}

export class UserDto {
  @Output.id() id!: string;
  @Output.text() email!: string;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.instant() createdAt!: Date;
}

export class SessionDto {
  @Output.text({ description: 'Send it as `Authorization: Bearer`.' }) token!: string;
  @Output.instant() expiresAt!: Date;
  @Output.object(UserDto) user!: UserDto;
}

export class SignedUpDto extends SessionDto {
  @Output.object(TeamDto) team!: TeamDto;
}

export class WhoAmIDto {
  @Output.oneOf(['user']) type!: 'user';
  @Output.object(UserDto) user!: UserDto;
  @Output.list(TeamDto) teams!: TeamDto[];
}

export function toUserDto({ id, email, name, createdAt }: Row.User): UserDto {
  return { id, email, name, createdAt };
}
