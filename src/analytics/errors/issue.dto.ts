import type { Row } from '../../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { DataModeInput } from '../events/event.dto.js';
import type { DataMode } from '../events/event.js';
import { MAX_LABEL_LENGTH } from '../ingest/read-values.js';

const ISSUE_STATUSES = ['open', 'regressed', 'snoozed', 'resolved', 'ignored'] as const;
type IssueStatus = (typeof ISSUE_STATUSES)[number];

export class IssuesQuery extends PageQuery {
  @Input.oneOf(ISSUE_STATUSES, { query: 'list' }) status?: IssueStatus[];
  @Input.id({ query: 'one' }) appId?: string;
  @Input.id({ query: 'one' }) itemId?: string;
  @DataModeInput() dataMode?: DataMode;
  @Input.text({ max: 200, query: 'one', description: 'Part of the title.' }) q?: string;
}

export class UpdateIssueDto {
  @Input.oneOf(['open', 'snoozed', 'resolved', 'ignored'], {
    ...OPTIONAL,
    description: 'A snoozed issue opens with its next error. An ignored one stays so.',
  })
  status?: Exclude<IssueStatus, 'regressed'>;

  @Input.text({
    ...CLEARABLE,
    max: MAX_LABEL_LENGTH,
    description:
      'With `resolved`, the last app version that has the error. By default it is the newest in which it was seen. With `null`, any later error is a regression.',
  })
  resolvedAtVersion?: string | null;

  @Input.id({ ...CLEARABLE, description: 'The roadmap item that is to fix it.' }) itemId?: string | null;
}

export class IssueDto {
  @Output.id() id!: string;
  @Output.id() appId!: string;
  @Output.boolean() isDev!: boolean;
  @Output.text({ description: "Its first error's message, with numbers, ids and quoted text masked." })
  title!: string;
  @Output.text({ nullable: true }) errorType!: string | null;
  @Output.text({ nullable: true }) sourceModule!: string | null;
  @Output.oneOf(ISSUE_STATUSES) status!: IssueStatus;
  @Output.instant() firstSeenAt!: Date;
  @Output.instant() lastSeenAt!: Date;
  @Output.text({ nullable: true }) newestAppVersion!: string | null;
  @Output.text({ nullable: true }) resolvedAtVersion!: string | null;
  @Output.id({ nullable: true }) itemId!: string | null;
  @Output.integer() version!: number;
}

export class CountedIssueDto extends IssueDto {
  @Output.integer({ description: 'Of the events that are still kept, as are the next two.' }) events!: number;
  @Output.integer() sessions!: number;
  @Output.integer() users!: number;
}

export const toIssueDto = (row: Row.Issue): IssueDto => ({
  id: row.id,
  appId: row.appId,
  isDev: row.isDev,
  title: row.title,
  errorType: row.errorType,
  sourceModule: row.sourceModule,
  status: row.status,
  firstSeenAt: row.firstSeenAt,
  lastSeenAt: row.lastSeenAt,
  newestAppVersion: row.newestAppVersion,
  resolvedAtVersion: row.resolvedAtVersion,
  itemId: row.itemId,
  version: row.version,
});
