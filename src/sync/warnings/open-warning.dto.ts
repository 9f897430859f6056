import { RULES, SEVERITIES, type Severity } from '../../format/findings/catalog.js';
import { WARNING_MODULES } from '../../format/findings/findings.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { WarningDto } from '../../platform/http/warning.dto.js';
import { SitesPageQuery } from '../../sites/site.dto.js';

export class OpenWarningDto extends WarningDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.instant() firstSeenAt!: Date;
  @Output.instant() lastSeenAt!: Date;
}

export class WarningsQuery extends SitesPageQuery {
  @Input.oneOf(WARNING_MODULES, { query: 'list' }) module?: string[];
  @Input.oneOf(SEVERITIES, { query: 'list' }) severity?: Severity[];
  @Input.oneOf(Object.keys(RULES), { query: 'list' }) code?: string[];
}
