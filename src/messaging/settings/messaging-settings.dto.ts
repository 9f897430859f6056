import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { CHANNEL_KINDS, type ChannelKind } from '../channels/channel-kinds.js';
import { ComposeDto } from '../content/content.dto.js';

export class QuietHoursDto {
  @Input.timeOfDay({ example: '22:00' }) from!: string;
  @Input.timeOfDay({ example: '08:00' }) until!: string;
}

export class SaveMessagingSettingsDto {
  @Input.text({ ...CLEARABLE, max: 60, description: "`null` for the portal's name, or else the site's." })
  senderName?: string | null;
  @Input.text({ ...CLEARABLE, max: 200, description: 'Ends chat messages, mail and SMS.' }) signature?:
    string | null;
  @Input.link({ ...CLEARABLE, description: "Of pushes and mail. `null` for a public portal's logo." })
  iconUrl?: string | null;
  @Input.link({ ...CLEARABLE, description: "The small image in a phone's status bar." }) badgeUrl?:
    string | null;
  @Input.link({ ...CLEARABLE, description: 'At the top of the subscribe page.' }) heroImageUrl?:
    string | null;
  @Input.boolean({ ...OPTIONAL, description: "Starts the title of a push with the sender's name." })
  prefixesTitles?: boolean;
  @Input.timeZone({ ...OPTIONAL, description: 'For devices that have not told their own.' })
  timeZone?: string;
  @Input.object(QuietHoursDto, CLEARABLE) quietHours?: QuietHoursDto | null;
  @Input.oneOf(CHANNEL_KINDS, {
    ...OPTIONAL,
    listOf: CHANNEL_KINDS.length,
    description: 'Which channel is tried first. Those left out follow.',
  })
  channelOrder?: ChannelKind[];
  @Input.object(ComposeDto, { ...CLEARABLE, description: 'Sent to each new device.' })
  welcome?: ComposeDto | null;
  @Input.object(ComposeDto, { ...CLEARABLE, description: 'Sent to a chat that unsubscribes.' })
  goodbye?: ComposeDto | null;
}

export class MessagingSettingsDto {
  @Output.text({ nullable: true }) senderName!: string | null;
  @Output.text({ nullable: true }) signature!: string | null;
  @Output.text({ nullable: true }) iconUrl!: string | null;
  @Output.text({ nullable: true }) badgeUrl!: string | null;
  @Output.text({ nullable: true }) heroImageUrl!: string | null;
  @Output.boolean() prefixesTitles!: boolean;
  @Output.text() timeZone!: string;
  @Output.object(QuietHoursDto, { nullable: true }) quietHours!: QuietHoursDto | null;
  @Output.schema({ type: 'array', items: { type: 'string', enum: [...CHANNEL_KINDS] } })
  channelOrder!: ChannelKind[];
  @Output.object(ComposeDto, { nullable: true }) welcome!: ComposeDto | null;
  @Output.object(ComposeDto, { nullable: true }) goodbye!: ComposeDto | null;
  @Output.integer() version!: number;
}

/** A site that has saved nothing has the defaults. */
export async function loadMessagingSettings(db: Tx, site: SiteRef): Promise<MessagingSettingsDto> {
  const row = await db.messagingSettings.findFirst({ where: siteKey(site) });
  return {
    senderName: row?.senderName ?? null,
    signature: row?.signature ?? null,
    iconUrl: row?.iconUrl ?? null,
    badgeUrl: row?.badgeUrl ?? null,
    heroImageUrl: row?.heroImageUrl ?? null,
    prefixesTitles: row?.prefixesTitles ?? false,
    timeZone: row?.timeZone ?? 'UTC',
    quietHours: row?.quietFrom && row.quietUntil ? { from: row.quietFrom, until: row.quietUntil } : null,
    channelOrder: [...new Set([...((row?.channelOrder ?? []) as ChannelKind[]), ...CHANNEL_KINDS])],
    welcome: (row?.welcome ?? null) as ComposeDto | null,
    goodbye: (row?.goodbye ?? null) as ComposeDto | null,
    version: row?.version ?? 0,
  };
}
