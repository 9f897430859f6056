import { MODULE_NAMES } from '../format/module-reading.js';
import type { Row } from '../platform/database/database.js';
import { Output } from '../platform/http/output.js';

export class SnapshotSummaryDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.integer({ description: 'Counts up for each site.' }) number!: number;
  @Output.oneOf(MODULE_NAMES, { isArray: true }) readableModules!: string[];
  @Output.integer() sizeBytes!: number;
  @Output.instant({ description: 'When the site first sent this content.' }) createdAt!: Date;
  @Output.instant({ description: 'When the site last confirmed it.' }) fetchedAt!: Date;
  @Output.instant() expiresAt!: Date;
  @Output.boolean({ description: 'It has expired, or a newer snapshot has replaced it.' }) stale!: boolean;
}

export class SnapshotDto extends SnapshotSummaryDto {
  @Output.json({ description: 'The modules that Copper knows, as the site sent them.' }) modules!: unknown;
}

export function toSnapshotSummaryDto(
  row: Omit<Row.Snapshot, 'packedModules'>,
  now: Date,
): SnapshotSummaryDto {
  const { id, siteId, number, readableModules, sizeBytes, createdAt, fetchedAt, expiresAt } = row;
  return {
    id,
    siteId,
    number,
    readableModules,
    sizeBytes,
    createdAt,
    fetchedAt,
    expiresAt,
    stale: expiresAt <= now,
  };
}
