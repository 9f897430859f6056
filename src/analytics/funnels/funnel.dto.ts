import { PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import type { FunnelProgress, FunnelQuestion } from '../events/event-store.js';
import { PeriodQuery } from '../events/event.dto.js';
import { MAX_LABEL_LENGTH } from '../ingest/read-values.js';

export class FunnelStepDto {
  @Input.text({ max: 100, example: 'Basket' }) name!: string;

  @Input.text({ ...CLEARABLE, max: 500, exact: true, description: 'What the app gives to `step()`.' })
  stepName?: string | null;

  @Input.text({
    ...CLEARABLE,
    max: 500,
    exact: true,
    description: 'The screen or page on which a step was sent.',
  })
  screenName?: string | null;
}

export class CreateFunnelDto {
  @Input.text({ max: 200, example: 'Checkout' }) name!: string;

  @Input.object(FunnelStepDto, {
    listOf: 20,
    minEntries: 1,
    description: 'Each needs `stepName`, `screenName` or both.',
  })
  steps!: FunnelStepDto[];
}

export class UpdateFunnelDto extends PartialType(CreateFunnelDto, { skipNullProperties: false }) {}

export class FunnelDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.list(FunnelStepDto) steps!: FunnelStepDto[];
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export const toFunnelDto = ({ id, name, steps, version, createdAt }: Row.Funnel): FunnelDto => ({
  id,
  name,
  steps: steps as unknown as FunnelStepDto[],
  version,
  createdAt,
});

export const FunnelModeInput = () =>
  Input.oneOf(['open', 'closed'], {
    query: 'one',
    description:
      '`open`, the default, credits a user with all steps before one that they reached. `closed` needs each step after the one before.',
  });

export class FunnelReportQuery extends PeriodQuery {
  @FunnelModeInput() mode?: FunnelQuestion['mode'];

  @Input.text({
    max: MAX_LABEL_LENGTH,
    exact: true,
    query: 'one',
    description: 'Also counts each variant of this experiment.',
  })
  experiment?: string;
}

export class FunnelStepReportDto {
  @Output.text() name!: string;
  @Output.integer() users!: number;
  @Output.number({ nullable: true, description: "Of the first step's users." }) percentage!: number | null;
  @Output.integer({ description: 'The users of the step before who did not get this far.' }) dropOff!: number;
  @Output.number({ nullable: true }) dropOffPercentage!: number | null;
}

class FunnelVariantDto {
  @Output.text({
    nullable: true,
    description: "The first that a user's steps name. `null` for none, and beyond the 20 largest.",
  })
  variant!: string | null;

  @Output.list(FunnelStepReportDto) steps!: FunnelStepReportDto[];
}

export class FunnelReportDto {
  @Output.list(FunnelStepReportDto) steps!: FunnelStepReportDto[];
  @Output.list(FunnelVariantDto) variants!: FunnelVariantDto[];
}

const percentageOf = (part: number, whole: number) =>
  whole === 0 ? null : Math.round((1_000 * part) / whole) / 10;

export function toStepReports(steps: FunnelStepDto[], progress: FunnelProgress[]): FunnelStepReportDto[] {
  const usersAt = (index: number) =>
    progress.reduce((sum, each) => sum + (each.steps > index ? each.users : 0), 0);
  return steps.map(({ name }, index) => {
    const users = usersAt(index);
    const before = usersAt(Math.max(0, index - 1));
    return {
      name,
      users,
      percentage: percentageOf(users, usersAt(0)),
      dropOff: before - users,
      dropOffPercentage: percentageOf(before - users, before),
    };
  });
}
