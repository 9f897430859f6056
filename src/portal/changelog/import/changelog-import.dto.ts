import { Output } from '../../../platform/http/output.js';
import { WarningDto } from '../../../platform/http/warning.dto.js';
import { ENTRY_STATUSES, type EntryStatus } from '../publication.js';

const OUTCOMES = ['created', 'updated', 'unchanged', 'skipped'] as const;
export const REPLACED_FIELDS = ['title', 'type', 'content', 'publishedAt'] as const;
/** `removed` stands for the deletion of the entry. */
const EDITS = [...REPLACED_FIELDS, 'removed'] as const;
type Edit = (typeof EDITS)[number];

export class ImportedReleaseDto {
  @Output.text({ description: 'The version, or `Unreleased`.' }) release!: string;
  @Output.oneOf(OUTCOMES) outcome!: (typeof OUTCOMES)[number];
  @Output.oneOf(ENTRY_STATUSES) status!: EntryStatus;
  @Output.text({ description: 'The start of its text in the file, as Markdown.' }) excerpt!: string;
  @Output.oneOf(REPLACED_FIELDS, { isArray: true, description: 'The fields of a stored entry that change.' })
  changes!: Array<(typeof REPLACED_FIELDS)[number]>;
  @Output.oneOf(EDITS, {
    isArray: true,
    description: 'What the file replaces in an entry that was edited in Copper. `removed` is a deletion.',
  })
  overwritten!: Edit[];
  @Output.oneOf(EDITS, {
    isArray: true,
    description: 'What stays in such an entry, although the file differs.',
  })
  kept!: Edit[];
}

export class ChangelogImportDto {
  @Output.boolean() dryRun!: boolean;
  @Output.integer() created!: number;
  @Output.integer() updated!: number;
  @Output.integer() unchanged!: number;
  @Output.integer() skipped!: number;
  @Output.integer({ description: 'The entries that lose an edit made in Copper.' }) overwritten!: number;
  @Output.integer({ description: 'The entries that keep an edit made in Copper, although the file differs.' })
  kept!: number;
  @Output.integer({
    description: 'The entries that were not published or scheduled before, and are afterwards.',
  })
  becomingPublic!: number;
  @Output.list(WarningDto) warnings!: WarningDto[];
  @Output.integer() omittedWarnings!: number;
  @Output.list(ImportedReleaseDto) entries!: ImportedReleaseDto[];
}
