import { IntersectionType } from '@nestjs/swagger';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { MAX_LABEL_LENGTH } from '../ingest/read-values.js';
import { UserIdInput } from '../users/app-user.dto.js';
import {
  DATA_MODES,
  type DataMode,
  type Level,
  LEVELS,
  type Phase,
  PHASES,
  type StoredEvent,
} from './event.js';
import { TIME_UNITS, type TimeUnit } from './time-groups.js';
import { TimeInput } from './time-input.js';

const Label = () => Input.text({ max: MAX_LABEL_LENGTH, exact: true, query: 'one' });

export const DataModeInput = () =>
  Input.oneOf(DATA_MODES, {
    query: 'one',
    description: '`production` by default, which leaves out events with `isDev`.',
  });

export const TimeZoneInput = () =>
  Input.timeZone({
    query: 'one',
    description: "For days and weeks. By default, that of the site's settings.",
  });

/** The filters that metrics, funnels and events share. */
export class PeriodQuery {
  @TimeInput('The first instant.') since?: string;
  @TimeInput('The last instant.') until?: string;
  @DataModeInput() dataMode?: DataMode;
  @Input.id({ query: 'one' }) appId?: string;
  @Label() appVersion?: string;
  @Label() deviceModel?: string;
  @Label() osVersion?: string;
  @Label() environment?: string;
  @UserIdInput({ query: 'one' }) userId?: string;
}

export class EventFilterQuery extends PeriodQuery {
  @Input.oneOf(LEVELS, { query: 'list' }) level?: Level[];
  @Label() sessionId?: string;
  @Input.text({ max: 500, exact: true, query: 'one' }) screenName?: string;
  @Label() metric?: string;
  @Input.oneOf(PHASES, { query: 'one' }) phase?: Phase;
  @Input.text({ max: 200, query: 'one' }) trackingId?: string;
  @Input.id({ query: 'one' }) issueId?: string;
  @Input.text({ max: 200, query: 'one', description: 'Part of the message.' }) q?: string;
}

export class EventsQuery extends IntersectionType(EventFilterQuery, PageQuery) {}

export class EventSummaryQuery extends EventFilterQuery {
  @Input.oneOf(TIME_UNITS, { query: 'one', description: '`day` by default.' }) groupBy?: TimeUnit;
  @TimeZoneInput() timeZone?: string;
}

const PAIRS = { type: 'object', additionalProperties: { type: 'string' } };
const Optional = () => Output.text({ nullable: true });

export class EventDto {
  @Output.id() id!: string;
  @Output.id() appId!: string;
  @Output.id({ nullable: true }) clientEventId!: string | null;
  @Output.text() sessionId!: string;
  @Optional() userId!: string | null;
  @Output.oneOf(LEVELS) level!: Level;
  @Output.text() message!: string;
  @Optional() sourceModule!: string | null;
  @Optional() screenName!: string | null;
  @Output.schema(PAIRS, { nullable: true }) attributes!: Record<string, string> | null;
  @Output.schema(PAIRS, { nullable: true }) experiments!: Record<string, string> | null;
  @Optional() environment!: string | null;
  @Optional() osVersion!: string | null;
  @Optional() appVersion!: string | null;
  @Optional() buildNumber!: string | null;
  @Optional() deviceModel!: string | null;
  @Optional() locale!: string | null;
  @Optional() sdkName!: string | null;
  @Optional() sdkVersion!: string | null;
  @Optional() preferredLanguage!: string | null;
  @Output.text({ nullable: true, isArray: true }) supportedLanguages!: string[] | null;
  @Output.boolean() isDev!: boolean;
  @Optional() metric!: string | null;
  @Output.oneOf(PHASES, { nullable: true }) phase!: Phase | null;
  @Output.number({ nullable: true }) durationMs!: number | null;
  @Output.text({ nullable: true, description: 'The name of a funnel step.' }) step!: string | null;
  @Output.id({ nullable: true }) issueId!: string | null;
  @Output.instant() occurredAt!: Date;
  @Output.instant() receivedAt!: Date;
}

export function toEventDto({ keyId, ...event }: StoredEvent): EventDto {
  return event;
}

export class EventTailDto {
  @Output.list(EventDto, { description: 'In the order in which they arrived.' }) data!: EventDto[];
  @Output.text({ description: 'Give it as `cursor` to get the events that have arrived since.' })
  cursor!: string;
}

export class NamedCountDto {
  @Output.text() name!: string;
  @Output.integer() count!: number;
}

class EventCountsDto {
  @Output.integer() events!: number;
  @Output.integer({ description: 'Of pages and screens.' }) views!: number;
  @Output.integer() errors!: number;
}

class EventPointDto extends EventCountsDto {
  @Output.instant() start!: Date;
}

export class EventSummaryDto extends EventCountsDto {
  @Output.integer() sessions!: number;
  @Output.integer() users!: number;
  @Output.list(EventPointDto, { description: 'The first 400 hours, days or weeks that have events.' })
  series!: EventPointDto[];
  @Output.boolean() seriesTruncated!: boolean;
  @Output.list(NamedCountDto) topScreens!: NamedCountDto[];
  @Output.list(NamedCountDto, { description: "Without the SDKs' own messages." })
  topMessages!: NamedCountDto[];
  @Output.list(NamedCountDto) topAppVersions!: NamedCountDto[];
}
