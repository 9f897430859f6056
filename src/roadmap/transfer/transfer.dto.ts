import {
  COLUMN_TARGETS,
  type ColumnMap,
  type ColumnTarget,
  foldName,
  MAX_NAME_LENGTH,
} from '../../format/import/fields.js';
import { type Edit, EDITABLE_FIELDS, EDITS } from '../../format/import/keep-edits.js';
import { type Split, SPLITS } from '../../format/import/sources.js';
import { type Status, STATUSES, type StatusMap } from '../../format/roadmap/item.js';
import { isLongerThan } from '../../format/text/characters.js';
import type { DateOrder } from '../../format/values/calendar.js';
import { enumType, jsonInQuery, mapType } from '../../platform/http/field-type.js';
import { FilesQuery } from '../../platform/http/files-query.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { MAX_MAPPED_WORDS, STATUS_MAP } from '../../platform/http/status-map.js';
import { WarningDto } from '../../platform/http/warning.dto.js';

export const OUTCOMES = ['created', 'updated', 'unchanged', 'skipped', 'removed'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const ITEM_CHANGES = [...EDITABLE_FIELDS, 'slug', 'private', 'sourceStatus', 'importedVotes'] as const;

export const EXPORT_FORMATS = ['markdown', 'csv', 'copper'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const COLUMN_MAP = mapType(
  (name) =>
    (foldName(name) === '' || isLongerThan(name, MAX_NAME_LENGTH)) &&
    `must have a name of 1 to ${MAX_NAME_LENGTH} characters as its key`,
  enumType(COLUMN_TARGETS),
  MAX_MAPPED_WORDS,
);

export class ImportQuery extends FilesQuery {
  @Input.boolean({ query: 'one', description: 'Mark the manual items removed that the files do not name.' })
  prune?: boolean;

  @Input.boolean({
    query: 'one',
    description:
      "Publish the items of a tracker's export, also those imported earlier. Items that are marked as private, in the file or in Copper, stay private.",
  })
  publish?: boolean;

  @Input.oneOf(['day-first', 'month-first'], {
    query: 'one',
    description: 'For a table whose dates do not show their order.',
  })
  dateOrder?: DateOrder;

  @Input.text({
    max: 100,
    query: 'one',
    description: 'The sheet of a workbook. By default, the first that has a header.',
  })
  sheet?: string;

  @Input.oneOf(SPLITS, {
    query: 'one',
    description: 'Makes an item of each section or task of a Markdown file.',
  })
  split?: Split;

  @Input.custom(jsonInQuery(COLUMN_MAP), {
    query: 'one',
    description: `JSON. For each column or key that is named, what it holds: ${COLUMN_TARGETS.join(', ')}. It is remembered for the site.`,
    example: '{"Ask":"title","Notes":"ignore"}',
  })
  columns?: ColumnMap;

  @Input.custom(jsonInQuery(STATUS_MAP), {
    query: 'one',
    description: 'JSON. For each word, its status. It is remembered for the site.',
    example: '{"Cooking":"in-progress"}',
  })
  statusMap?: StatusMap;
}

export class ImportMappingDto {
  @Output.schema(COLUMN_MAP.schema) columns!: ColumnMap;
  @Output.schema(STATUS_MAP.schema) statusMap!: StatusMap;
}

export class MappedColumnDto {
  @Output.text() name!: string;
  @Output.oneOf(COLUMN_TARGETS) field!: ColumnTarget;
  @Output.text({ nullable: true, description: 'The start of its first value.' }) example!: string | null;
}

export class MappedStatusDto {
  @Output.text() word!: string;
  @Output.oneOf(STATUSES) status!: Status;
  @Output.integer() items!: number;
}

export class ImportEntryDto {
  @Output.text({ nullable: true, description: 'The file, and its row or entry. `null` for a pruned item.' })
  path!: string | null;
  @Output.text({ nullable: true }) slug!: string | null;
  @Output.oneOf(OUTCOMES) outcome!: Outcome;
  @Output.text({ nullable: true, description: '`null`, like the next two, if no item was read.' }) title!:
    string | null;
  @Output.oneOf(STATUSES, { nullable: true }) status!: Status | null;
  @Output.boolean({ nullable: true }) private!: boolean | null;
  @Output.oneOf(ITEM_CHANGES, { isArray: true, description: 'The fields of a stored item that change.' })
  changes!: Array<(typeof ITEM_CHANGES)[number]>;
  @Output.oneOf(EDITS, {
    isArray: true,
    description: 'The edits made in Copper that the file replaces. `removed` is a deletion.',
  })
  overwritten!: Edit[];
  @Output.oneOf(EDITS, {
    isArray: true,
    description: 'The edits made in Copper that stay, although the file differs.',
  })
  kept!: Edit[];
}

export class ImportReportDto {
  @Output.boolean() dryRun!: boolean;
  @Output.integer({ description: 'Also items that come back after having been removed.' }) created!: number;
  @Output.integer() updated!: number;
  @Output.integer() unchanged!: number;
  @Output.integer() skipped!: number;
  @Output.integer() removed!: number;
  @Output.integer({ description: 'The items that lose an edit made in Copper.' }) overwritten!: number;
  @Output.integer({ description: 'The items that keep an edit made in Copper, although the file differs.' })
  kept!: number;
  @Output.integer({ description: 'The items in the files that are private.' }) private!: number;
  @Output.integer({
    description: 'Of the private items, those from a tracker that `publish=true` would make public.',
  })
  unpublished!: number;
  @Output.integer({ description: 'Of the unpublished items, those that this import creates.' })
  newUnpublished!: number;
  @Output.integer({
    description: 'The items that the portal did not show before and shows afterwards, once it is enabled.',
  })
  becomingPublic!: number;
  @Output.boolean() portalEnabled!: boolean;
  @Output.text({ isArray: true, description: 'The tools whose files were recognized.' }) tools!: string[];
  @Output.list(MappedColumnDto, {
    description: 'What each column or key was read as. At most 500 that are ignored.',
  })
  columns!: MappedColumnDto[];
  @Output.list(MappedStatusDto, { description: 'What each status word was read as. At most 200.' })
  statuses!: MappedStatusDto[];
  @Output.list(WarningDto) warnings!: WarningDto[];
  @Output.integer() omittedWarnings!: number;
  @Output.list(ImportEntryDto) entries!: ImportEntryDto[];
}

export class ExportQuery {
  @Input.oneOf(EXPORT_FORMATS, { query: 'one', description: '`markdown`, a zip, by default.' })
  format: ExportFormat = 'markdown';
}
