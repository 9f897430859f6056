import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

const MAX_DAYS = 36_500;
const MAX_MIB = 1_000_000;

export class SaveAnalyticsSettingsDto {
  @Input.timeZone({
    ...OPTIONAL,
    description: 'Where days and weeks start, unless a query names another zone.',
  })
  timeZone?: string;

  @Input.integer(1, MAX_DAYS, {
    ...OPTIONAL,
    description: 'Counted from when an event arrived. It also applies to attachments.',
  })
  eventRetentionDays?: number;

  @Input.integer(1, MAX_DAYS, {
    ...OPTIONAL,
    description: 'The same for the events of metrics and funnels. It cannot be shorter.',
  })
  metricRetentionDays?: number;

  @Input.integer(0, MAX_MIB, { ...OPTIONAL, description: "The team's upload quota also applies." })
  attachmentMibPerSite?: number;

  @Input.integer(0, MAX_MIB, OPTIONAL) attachmentMibPerUser?: number;
}

export class AnalyticsSettingsDto {
  @Output.text() timeZone!: string;
  @Output.integer() eventRetentionDays!: number;
  @Output.integer() metricRetentionDays!: number;
  @Output.integer() attachmentMibPerSite!: number;
  @Output.integer() attachmentMibPerUser!: number;
  @Output.integer() version!: number;
}
