import { Output } from '../../../platform/http/output.js';
import { WarningDto } from '../../../platform/http/warning.dto.js';
import { ENTRY_STATUSES, type EntryStatus } from '../publication.js';

const OUTCOMES = ['created', 'updated', 'unchanged', 'skipped'] as const;

export class ImportedReleaseDto {
  @Output.text({ description: 'The version, or `Unreleased`.' }) release!: string;
  @Output.oneOf(OUTCOMES) outcome!: (typeof OUTCOMES)[number];
  @Output.oneOf(ENTRY_STATUSES) status!: EntryStatus;
}

export class ChangelogImportDto {
  @Output.boolean() dryRun!: boolean;
  @Output.integer() created!: number;
  @Output.integer() updated!: number;
  @Output.integer() unchanged!: number;
  @Output.integer() skipped!: number;
  @Output.integer({
    description: 'The entries that were not published or scheduled before, and are afterwards.',
  })
  becomingPublic!: number;
  @Output.list(WarningDto) warnings!: WarningDto[];
  @Output.integer() omittedWarnings!: number;
  @Output.list(ImportedReleaseDto) entries!: ImportedReleaseDto[];
}
