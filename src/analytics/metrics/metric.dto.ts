import { Param } from '@nestjs/common';
import { OmitType, PartialType } from '@nestjs/swagger';
import { withCommas } from '../../format/limits.js';
import { isObject } from '../../format/text/json.js';
import type { Row } from '../../platform/database/database.js';
import type { FieldType } from '../../platform/http/field-type.js';
import { CLEARABLE, type FieldOptions, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { notFound } from '../../platform/http/problem.js';
import { METRIC_SLUG, METRIC_SLUG_RULE } from '../events/event.js';

const MAX_JSON_CHARACTERS = 20_000;

const JSON_OBJECT: FieldType = {
  schema: { type: 'object', additionalProperties: true },
  findError: (value) =>
    !(isObject(value) && JSON.stringify(value).length <= MAX_JSON_CHARACTERS) &&
    `must be an object of at most ${withCommas(MAX_JSON_CHARACTERS)} characters`,
};

const METRIC_STATUSES = ['active', 'archived'] as const;
type MetricStatus = (typeof METRIC_STATUSES)[number];

export const MetricSlugInput = (options: FieldOptions = {}) =>
  Input.text({ ...options, max: 100, example: 'checkout', pattern: [METRIC_SLUG, METRIC_SLUG_RULE] });

export const KeptJsonInput = () =>
  Input.custom(JSON_OBJECT, { ...CLEARABLE, description: 'Copper stores it, and does not read it.' });

export class CreateMetricDto {
  @MetricSlugInput() slug!: string;
  @Input.text({ max: 200, example: 'Checkout' }) name!: string;
  @Input.text({ ...CLEARABLE, min: 0, max: 1_000 }) description?: string | null;
  @Input.text({ ...CLEARABLE, min: 0, max: 20_000 }) documentation?: string | null;
  @KeptJsonInput() schemaDefinition?: object | null;
  @KeptJsonInput() aggregationRules?: object | null;
  @Input.oneOf(METRIC_STATUSES, OPTIONAL) status?: MetricStatus;
}

export class UpdateMetricDto extends PartialType(OmitType(CreateMetricDto, ['slug']), {
  skipNullProperties: false,
}) {}

export class MetricDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.text() slug!: string;
  @Output.text() name!: string;
  @Output.text({ nullable: true }) description!: string | null;
  @Output.text({ nullable: true }) documentation!: string | null;
  @Output.json({ nullable: true }) schemaDefinition!: unknown;
  @Output.json({ nullable: true }) aggregationRules!: unknown;
  @Output.oneOf(METRIC_STATUSES) status!: MetricStatus;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}

export function toMetricDto({ teamId, archived, ...row }: Row.Metric): MetricDto {
  return { ...row, status: archived ? 'archived' : 'active' };
}

export class ReportedMetricDto {
  @Output.text() slug!: string;
  @Output.instant() lastSeenAt!: Date;
}

/** Injects a route's `:metric`. Text that is not a slug answers 404, like any other unknown metric. */
export const MetricParam = (): ParameterDecorator =>
  Param('metric', {
    transform(slug: string) {
      if (!METRIC_SLUG.test(slug)) throw notFound('metric');
      return slug;
    },
  });
