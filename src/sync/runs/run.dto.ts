import { FAILURE_CODES } from '../../format/failure.js';
import type { Warning } from '../../format/findings/findings.js';
import { MODULE_STATUSES, RUN_STATUSES, type RunStatus } from '../../format/reply/report.js';
import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { toWarningDto, WarningDto } from '../../platform/http/warning.dto.js';

class RunErrorDto {
  @Output.oneOf(FAILURE_CODES) code!: string;
  @Output.text() message!: string;
}

class ModuleReportDto {
  @Output.oneOf(MODULE_STATUSES) status!: string;
  @Output.integer({ description: 'Items, or articles.' }) imported!: number;
  @Output.integer() skipped!: number;
}

class ModulesDto {
  @Output.object(ModuleReportDto) roadmaps!: ModuleReportDto;
  @Output.object(ModuleReportDto) blog!: ModuleReportDto;
}

export class ReportDto {
  @Output.oneOf(RUN_STATUSES) status!: RunStatus;
  @Output.boolean({ description: 'Whether items, blog figures or the snapshot changed.' }) changed!: boolean;
  @Output.object(RunErrorDto, { nullable: true }) error!: RunErrorDto | null;
  @Output.object(ModulesDto, {
    nullable: true,
    description: '`null` when the run failed before it reached them.',
  })
  modules!: ModulesDto | null;
  @Output.list(WarningDto, { description: 'The gravest first, at most 200.' }) warnings!: WarningDto[];
  @Output.integer() omittedWarnings!: number;
  @Output.instant() startedAt!: Date;
  @Output.integer() durationMs!: number;
}

export class RunDto extends ReportDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.oneOf(['schedule', 'manual']) trigger!: string;
  @Output.boolean({ description: 'The site answered 304.' }) notModified!: boolean;
}

export class RunsQuery extends PageQuery {
  @Input.oneOf(RUN_STATUSES, { query: 'list' }) status?: RunStatus[];
  @Input.boolean({ query: 'one' }) changed?: boolean;
}

export function toRunDto(
  row: Row.SyncRun,
  report: { modules: unknown; warnings: unknown; omittedWarnings: number } = {
    modules: null,
    warnings: [],
    omittedWarnings: 0,
  },
): RunDto {
  return {
    id: row.id,
    siteId: row.siteId,
    trigger: row.trigger,
    status: row.status,
    changed: row.changed,
    notModified: row.notModified,
    error: row.errorCode === null ? null : { code: row.errorCode, message: row.errorMessage ?? '' },
    modules: report.modules as ModulesDto | null,
    warnings: (report.warnings as Warning[]).map(toWarningDto),
    omittedWarnings: report.omittedWarnings,
    startedAt: row.startedAt,
    durationMs: row.durationMs,
  };
}
