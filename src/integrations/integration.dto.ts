import { PartialType } from '@nestjs/swagger';
import type { StatusMap } from '../format/roadmap/item.js';
import type { Row } from '../platform/database/database.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { STATUS_MAP } from '../platform/http/status-map.js';
import { AUTH_MODES, type AuthMode, MAX_TIMEOUT_SECONDS } from './endpoint.js';

const SOURCES = ['copper', 'featurebase'] as const;

export class IntegrationSettingsDto {
  @Input.text({ max: 2_000, example: 'https://shop.example/api/copper' }) url!: string;

  @Input.oneOf(AUTH_MODES, { optional: true, description: 'Required, except with Featurebase.' })
  authMode?: AuthMode;

  @Input.text({
    max: 4_096,
    optional: true,
    nullable: true,
    description: "Never returned. Left out, the stored one is kept, unless the URL's origin changed.",
  })
  token?: string | null;

  @Input.text({
    max: 100,
    optional: true,
    nullable: true,
    description: '`x-api-key` or `api_key` by default.',
  })
  authName?: string | null;

  @Input.oneOf(SOURCES, {
    optional: true,
    description: "`copper` by default. With `featurebase`, `url` is the portal's.",
  })
  source?: (typeof SOURCES)[number];

  @Input.boolean({ optional: true, description: 'False pauses the schedule. "Sync now" still works.' })
  enabled?: boolean;

  @Input.integer(5, 24 * 60, { optional: true, description: '15 by default.' }) intervalMinutes?: number;

  @Input.integer(1, MAX_TIMEOUT_SECONDS, {
    optional: true,
    description: 'For the whole reply. 10 by default.',
  })
  timeoutSeconds?: number;

  @Input.custom(STATUS_MAP, {
    optional: true,
    nullable: true,
    description: "The site's own status words.",
    example: { Cooking: 'in-progress' },
  })
  statusMap?: StatusMap | null;
}

/** Whatever is left out stays as it is saved. */
export class IntegrationChangesDto extends PartialType(IntegrationSettingsDto, {
  skipNullProperties: false,
}) {}

export class IntegrationDto {
  @Output.id() siteId!: string;
  @Output.oneOf(SOURCES) source!: (typeof SOURCES)[number];
  @Output.text() url!: string;
  @Output.oneOf(AUTH_MODES) authMode!: AuthMode;
  @Output.text({ nullable: true }) authName!: string | null;
  @Output.boolean() hasToken!: boolean;
  @Output.boolean() enabled!: boolean;
  @Output.integer() intervalMinutes!: number;
  @Output.integer() timeoutSeconds!: number;
  @Output.schema(STATUS_MAP.schema) statusMap!: StatusMap;
  @Output.instant({ nullable: true, description: '`null` while paused.' }) nextSyncAt!: Date | null;
  @Output.integer() consecutiveFailures!: number;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}

export function toIntegrationDto(row: Row.Integration): IntegrationDto {
  return {
    siteId: row.siteId,
    source: row.source,
    url: row.url,
    authMode: row.authMode,
    authName: row.authName,
    hasToken: row.encryptedToken !== null,
    enabled: row.enabled,
    intervalMinutes: row.intervalMinutes,
    timeoutSeconds: row.timeoutSeconds,
    statusMap: row.statusMap as StatusMap,
    nextSyncAt: row.nextSyncAt,
    consecutiveFailures: row.consecutiveFailures,
    version: row.version,
    createdAt: row.createdAt,
    updatedAt: row.updatedAt,
  };
}
