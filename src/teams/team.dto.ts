import { PERMISSIONS, roleAllows } from '../platform/access/permissions.js';
import { MAX_SLUG_LENGTH, SLUG, SLUG_RULE } from '../platform/access/reference.js';
import { ROLES, type Role } from '../platform/access/roles.js';
import type { Row } from '../platform/database/database.js';
import type { QuotaDeclaration } from '../platform/features/feature.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { QUOTAS } from '../platform/limits/quotas.js';

export class CreateTeamDto {
  @Input.text({ max: 100, example: 'Acme' }) name!: string;
}

export class UpdateTeamDto {
  @Input.text({ max: 100, optional: true }) name?: string;
  @Input.text({
    max: MAX_SLUG_LENGTH,
    pattern: [SLUG, SLUG_RULE],
    optional: true,
    description: 'URLs with the old one stop working.',
  })
  slug?: string;
  @Input.boolean({
    optional: true,
    description:
      'Members without two-factor authentication can then do nothing in the team. You must have it yourself.',
  })
  requiresTwoFactor?: boolean;
}

class QuotaDto {
  @Output.integer() used!: number;
  @Output.integer() limit!: number;
}

/** It has one field for each quota that a feature declares. */
export class UsageDto {
  [quota: string]: QuotaDto;
}
for (const [name, { description }] of Object.entries<QuotaDeclaration>(QUOTAS))
  Output.object(QuotaDto, { description })(UsageDto.prototype, name);

export class TeamDto {
  @Output.id() id!: string;
  @Output.text() slug!: string;
  @Output.text() name!: string;
  @Output.boolean() requiresTwoFactor!: boolean;
  @Output.oneOf(ROLES, { nullable: true, description: 'Your role. `null` for an API key.' })
  role!: Role | null;
  @Output.oneOf(PERMISSIONS, { isArray: true, description: 'What your role allows.' }) permissions!: string[];
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export function toTeamDto(
  { id, slug, name, requiresTwoFactor, version, createdAt }: Row.Team,
  role: Role | null,
): TeamDto {
  const permissions = PERMISSIONS.filter((permission) => role && roleAllows(role, permission));
  return { id, slug, name, requiresTwoFactor, role, permissions, version, createdAt };
}
