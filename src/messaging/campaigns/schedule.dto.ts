import { PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import type { FieldType } from '../../platform/http/field-type.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { MessageBodyDto } from '../messages/message.dto.js';
import { isLocalTime, type Recurrence } from './local-time.js';

const UNITS = ['hour', 'day', 'week', 'month'] as const;

const LOCAL_TIME: FieldType = {
  schema: { type: 'string', example: '2027-01-04T09:00' },
  findError: (value) =>
    !isLocalTime(value) && 'must be a local time without an offset, such as 2027-01-04T09:00',
};

export class CreateScheduleDto {
  @Input.text({ max: 200, example: 'Weekly tip' }) name!: string;
  @Input.object(MessageBodyDto) message!: MessageBodyDto;
  @Input.integer(1, 1_000, { ...OPTIONAL, description: 'How many units lie between two runs. 1 by default.' })
  every?: number;
  @Input.oneOf(UNITS, { description: 'Days, weeks and months keep the local time. Hours are elapsed time.' })
  unit!: Recurrence['unit'];
  @Input.custom(LOCAL_TIME, { description: 'The first run. Those that lie in the past are not sent.' })
  startsAt!: string;
  @Input.timeZone({ ...OPTIONAL, description: "The site's by default." }) timeZone?: string;
  @Input.instant(CLEARABLE) endsAt?: Date | null;
  @Input.boolean(OPTIONAL) enabled?: boolean;
}

export class UpdateScheduleDto extends PartialType(CreateScheduleDto, { skipNullProperties: false }) {}

export class ScheduleDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.object(MessageBodyDto) message!: MessageBodyDto;
  @Output.integer() every!: number;
  @Output.oneOf(UNITS) unit!: Recurrence['unit'];
  @Output.text() startsAt!: string;
  @Output.text() timeZone!: string;
  @Output.instant({ nullable: true }) endsAt!: Date | null;
  @Output.boolean() enabled!: boolean;
  @Output.instant({ nullable: true }) nextRunAt!: Date | null;
  @Output.instant({ nullable: true }) lastRunAt!: Date | null;
  @Output.integer() version!: number;
}

export function toScheduleDto(row: Row.MessageSchedule): ScheduleDto {
  const { id, name, every, unit, startsAt, timeZone, endsAt, enabled, nextRunAt, lastRunAt, version } = row;
  return {
    id,
    name,
    message: row.message as unknown as MessageBodyDto,
    every,
    unit,
    startsAt,
    timeZone,
    endsAt,
    enabled,
    nextRunAt,
    lastRunAt,
    version,
  };
}
