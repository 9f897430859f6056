import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

const MAX_TARGET_MINUTES = 365 * 24 * 60;

export class TargetsDto {
  @Input.integer(1, MAX_TARGET_MINUTES, {
    ...CLEARABLE,
    description: "The target for the team's first reply, from when a ticket is opened.",
  })
  firstResponseMinutes?: number | null;

  @Input.integer(1, MAX_TARGET_MINUTES, {
    ...CLEARABLE,
    description: 'The target for resolving or closing it.',
  })
  resolutionMinutes?: number | null;
}

export class SaveHelpdeskSettingsDto extends TargetsDto {
  @Input.boolean({
    ...OPTIONAL,
    description: "Takes tickets from the site's bots and through the API, and watches targets.",
  })
  enabled?: boolean;

  @Input.boolean({ ...OPTIONAL, description: 'Shows on the portal who has replied, and who is assigned.' })
  showsAgentNames?: boolean;
}

export class HelpdeskSettingsDto {
  @Output.boolean() enabled!: boolean;
  @Output.integer({ nullable: true }) firstResponseMinutes!: number | null;
  @Output.integer({ nullable: true }) resolutionMinutes!: number | null;
  @Output.boolean() showsAgentNames!: boolean;
  @Output.integer() version!: number;
}

/** A site that has saved nothing has the defaults. */
export async function loadHelpdeskSettings(db: Tx, site: SiteRef): Promise<HelpdeskSettingsDto> {
  const row = await db.helpdeskSettings.findFirst({ where: siteKey(site) });
  return {
    enabled: row?.enabled ?? false,
    firstResponseMinutes: row?.firstResponseMinutes ?? null,
    resolutionMinutes: row?.resolutionMinutes ?? null,
    showsAgentNames: row?.showsAgentNames ?? false,
    version: row?.version ?? 0,
  };
}
