import { KEY_SCOPES } from '../platform/access/permissions.js';
import type { Row } from '../platform/database/database.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { PageQuery } from '../platform/http/pagination.js';

export class CreateKeyDto {
  @Input.text({ max: 100, example: 'Deploy' }) name!: string;
  @Input.oneOf(KEY_SCOPES, { listOf: KEY_SCOPES.length }) scopes!: string[];
  @Input.id({ optional: true, nullable: true, description: 'The key then sees only this site.' }) siteId?:
    string | null;
  @Input.integer(1, 3_650, { optional: true, nullable: true, description: 'Never, if left out.' })
  expiresInDays?: number | null;
}

export class UpdateKeyDto {
  @Input.text({ max: 100, optional: true }) name?: string;
  @Input.oneOf(KEY_SCOPES, {
    optional: true,
    listOf: KEY_SCOPES.length,
    description: 'Your role must allow each scope that is added.',
  })
  scopes?: string[];
}

export class RotateKeyDto {
  @Input.integer(0, 30 * 24, {
    optional: true,
    description: 'How long the old key still works. 24 by default.',
  })
  graceHours: number = 24;
}

export class KeysQuery extends PageQuery {
  @Input.boolean({ query: 'one', description: 'List the revoked keys instead.' }) revoked?: boolean;
}

export class ApiKeyDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.text({ description: "The key's first characters." }) prefix!: string;
  @Output.oneOf(KEY_SCOPES, { isArray: true }) scopes!: string[];
  @Output.id({ nullable: true }) siteId!: string | null;
  @Output.boolean({ description: 'It belongs to its maker, and is limited by their role.' })
  personal!: boolean;
  @Output.id({ nullable: true }) createdById!: string | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant({ nullable: true }) expiresAt!: Date | null;
  @Output.instant({ nullable: true, description: 'Until when the key before the last rotation works.' })
  previousKeyExpiresAt!: Date | null;
  @Output.instant({ nullable: true, description: 'To within five minutes.' }) lastUsedAt!: Date | null;
  @Output.instant({ nullable: true }) revokedAt!: Date | null;
}

export class NewKeyDto extends ApiKeyDto {
  @Output.shownOnce()
  key!: string | null;
}

export function toApiKeyDto(row: Row.ApiKey): ApiKeyDto {
  const {
    id,
    name,
    prefix,
    scopes,
    siteId,
    createdById,
    version,
    createdAt,
    expiresAt,
    lastUsedAt,
    revokedAt,
  } = row;
  const { personal, previousKeyExpiresAt } = row;
  return {
    id,
    name,
    prefix,
    scopes,
    siteId,
    personal,
    createdById,
    version,
    createdAt,
    expiresAt,
    previousKeyExpiresAt,
    lastUsedAt,
    revokedAt,
  };
}
