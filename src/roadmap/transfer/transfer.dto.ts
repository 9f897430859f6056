import { legacyCharset } from '../../format/text/decode.js';
import type { DateOrder } from '../../format/values/calendar.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { WarningDto } from '../../platform/http/warning.dto.js';

export const OUTCOMES = ['created', 'updated', 'unchanged', 'skipped', 'removed'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const EXPORT_FORMATS = ['markdown', 'csv', 'copper'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const ENCODING = {
  schema: { type: 'string' },
  findError: (value: unknown) =>
    !(typeof value === 'string' && (/^utf-?(?:8|16)/i.test(value) || legacyCharset(value))) &&
    'must be the name of an encoding, such as windows-1251 or shift_jis',
};

export class ImportQuery {
  @Input.boolean({ query: 'one', description: 'Report what would happen, and change nothing.' })
  dryRun?: boolean;
  @Input.boolean({ query: 'one', description: 'Mark the manual items removed that the files do not name.' })
  prune?: boolean;

  @Input.oneOf(['day-first', 'month-first'], {
    query: 'one',
    description: 'For a table whose dates do not show their order.',
  })
  dateOrder?: DateOrder;

  @Input.custom(ENCODING, {
    query: 'one',
    description: 'For files that are not Unicode. Windows-1252 by default.',
  })
  encoding?: string;
}

export class ImportEntryDto {
  @Output.text({ nullable: true, description: 'The file, and its row or entry. `null` for a pruned item.' })
  path!: string | null;
  @Output.text({ nullable: true }) slug!: string | null;
  @Output.oneOf(OUTCOMES) outcome!: Outcome;
}

export class ImportReportDto {
  @Output.boolean() dryRun!: boolean;
  @Output.integer({ description: 'Also items that come back after having been removed.' }) created!: number;
  @Output.integer() updated!: number;
  @Output.integer() unchanged!: number;
  @Output.integer() skipped!: number;
  @Output.integer() removed!: number;
  @Output.list(WarningDto) warnings!: WarningDto[];
  @Output.integer() omittedWarnings!: number;
  @Output.list(ImportEntryDto) entries!: ImportEntryDto[];
}

export class ExportQuery {
  @Input.oneOf(EXPORT_FORMATS, { query: 'one', description: '`markdown`, a zip, by default.' })
  format: ExportFormat = 'markdown';
}
