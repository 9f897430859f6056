import { PartialType } from '@nestjs/swagger';
import { FAILURE_CODES } from '../format/failure.js';
import { MAX_SLUG_LENGTH, SLUG, SLUG_RULE } from '../platform/access/reference.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { PageQuery } from '../platform/http/pagination.js';

export const HEALTHS = ['healthy', 'warnings', 'failing', 'paused', 'manual', 'pending'] as const;
export type Health = (typeof HEALTHS)[number];

/** People paste a whole address where a domain is asked for. */
function toDomain(text: string): string | null {
  const sent = text.trim();
  const url = URL.parse(/^https?:\/\//i.test(sent) ? sent : `https://${sent}`);
  return sent === '' ? null : url && !url.username && url.pathname === '/' ? url.host : sent;
}

const DOMAIN = {
  schema: { type: 'string', maxLength: 259 },
  normalize: toDomain,
  findError: (value: unknown) =>
    !(typeof value === 'string' && /^[a-z\d][a-z\d._-]{0,252}(?::\d{1,5})?$/.test(value)) &&
    'must be a domain, such as example.com',
};

export class CreateSiteDto {
  @Input.text({ max: 100, example: 'My shop' }) name!: string;

  @Input.text({
    max: MAX_SLUG_LENGTH,
    pattern: [SLUG, SLUG_RULE],
    optional: true,
    description: 'Made from the name if left out.',
  })
  slug?: string;

  @Input.custom(DOMAIN, { optional: true, nullable: true, example: 'shop.example' }) domain?: string | null;
}

export class UpdateSiteDto extends PartialType(CreateSiteDto, { skipNullProperties: false }) {}

/** For lists that span a team's sites. */
export class SitesPageQuery extends PageQuery {
  @Input.text({ max: MAX_SLUG_LENGTH, query: 'list', description: 'Only these sites, by slug or id.' })
  site?: string[];
}

export class LastErrorDto {
  @Output.oneOf(FAILURE_CODES) code!: string;
  @Output.text() message!: string;
  @Output.instant() at!: Date;
}

export class ModuleFreshnessDto {
  @Output.instant({ nullable: true, description: '`null` if the site has no data from this module.' })
  syncedAt!: Date | null;
  @Output.boolean({ description: 'It has not been imported for an interval and a minute.' }) stale!: boolean;
}

class SiteModulesDto {
  @Output.object(ModuleFreshnessDto) roadmaps!: ModuleFreshnessDto;
  @Output.object(ModuleFreshnessDto) blog!: ModuleFreshnessDto;
}

export class SiteDto {
  @Output.id() id!: string;
  @Output.text() slug!: string;
  @Output.text() name!: string;
  @Output.text({ nullable: true }) domain!: string | null;
  @Output.oneOf(HEALTHS, { description: '`manual`: no endpoint. `pending`: not synced yet.' })
  health!: Health;
  @Output.integer({ description: 'Open errors and warnings. Notices are not counted.' })
  openWarnings!: number;
  @Output.boolean({
    description: 'No sync has succeeded for an interval and a minute, or a fault has made a module stale.',
  })
  stale!: boolean;
  @Output.object(SiteModulesDto) modules!: SiteModulesDto;
  @Output.integer({
    description:
      'How many items a sync removed when it left none. 0 once items return, or an admin confirms it.',
  })
  unconfirmedRemovals!: number;
  @Output.integer() consecutiveFailures!: number;
  @Output.instant({ nullable: true, description: 'When a sync last imported some module.' })
  lastSuccessAt!: Date | null;
  @Output.object(LastErrorDto, {
    nullable: true,
    description: 'The latest failed sync, also after a recovery.',
  })
  lastError!: LastErrorDto | null;
  @Output.instant({ nullable: true }) nextSyncAt!: Date | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}
