import { type Role, ROLES } from '../platform/access/permissions.js';
import type { Row } from '../platform/database/database.js';
import { Output } from '../platform/http/output.js';

export class TeamDto {
  @Output.id() id!: string;
  @Output.text() slug!: string;
  @Output.text() name!: string;
  @Output.oneOf(ROLES, { nullable: true, description: 'Your role. `null` for an API key.' })
  role!: Role | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export function toTeamDto({ id, slug, name, version, createdAt }: Row.Team, role: Role | null): TeamDto {
  return { id, slug, name, role, version, createdAt };
}
