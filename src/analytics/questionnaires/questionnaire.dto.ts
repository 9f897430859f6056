import { IntersectionType, OmitType, PartialType } from '@nestjs/swagger';
import { MAX_SLUG_LENGTH, SLUG, SLUG_RULE } from '../../platform/access/reference.js';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { DataModeInput, NamedCountDto } from '../events/event.dto.js';
import type { DataMode } from '../events/event.js';

const QUESTION_TYPES = ['text', 'single_choice', 'multi_choice', 'rating', 'nps'] as const;

const KeyInput = (description: string) =>
  Input.text({
    max: 50,
    description,
    pattern: [/^[a-z\d][a-z\d_-]*$/, 'must be lower-case letters, digits, hyphens and underscores'],
  });

export class QuestionOptionDto {
  @KeyInput('What an answer holds.') id!: string;
  @Input.text({ max: 200 }) label!: string;
}

export class QuestionDto {
  @KeyInput('Answers are stored under it, so keep it when you reword the question.') id!: string;
  @Input.oneOf(QUESTION_TYPES, { description: 'A `rating` is from 1 to 5, and `nps` from 0 to 10.' })
  type!: (typeof QUESTION_TYPES)[number];
  @Input.text({ max: 200 }) title!: string;
  @Input.text({ ...CLEARABLE, max: 500 }) subtitle?: string | null;
  @Input.boolean(OPTIONAL) required?: boolean;
  @Input.boolean({ ...OPTIONAL, description: 'For `text`.' }) multiline?: boolean;
  @Input.object(QuestionOptionDto, { ...OPTIONAL, listOf: 20, description: 'A choice needs at least two.' })
  options?: QuestionOptionDto[];
}

export class CreateQuestionnaireDto {
  @Input.text({
    max: MAX_SLUG_LENGTH,
    example: 'after-checkout',
    description: 'What the app asks for.',
    pattern: [SLUG, SLUG_RULE],
  })
  slug!: string;

  @Input.text({ max: 200 }) name!: string;
  @Input.text({ ...CLEARABLE, max: 1_000 }) description?: string | null;
  @Input.boolean(OPTIONAL) enabled?: boolean;
  @Input.object(QuestionDto, { listOf: 30, minEntries: 1 }) questions!: QuestionDto[];
}

export class UpdateQuestionnaireDto extends PartialType(OmitType(CreateQuestionnaireDto, ['slug']), {
  skipNullProperties: false,
}) {}

export class QuestionnaireDto {
  @Output.id() id!: string;
  @Output.text() slug!: string;
  @Output.text() name!: string;
  @Output.text({ nullable: true }) description!: string | null;
  @Output.boolean() enabled!: boolean;
  @Output.list(QuestionDto) questions!: QuestionDto[];
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export function toQuestionnaireDto({
  teamId,
  siteId,
  updatedAt,
  questions,
  ...row
}: Row.Questionnaire): QuestionnaireDto {
  return { ...row, questions: questions as unknown as QuestionDto[] };
}

export class ResultsQuery {
  @DataModeInput() dataMode?: DataMode;
}

export class ResponsesQuery extends IntersectionType(ResultsQuery, PageQuery) {}

export class QuestionnaireResponseDto {
  @Output.id() id!: string;
  @Output.text({ nullable: true }) userId!: string | null;
  @Output.json({ description: "By the questions' ids." }) answers!: unknown;
  @Output.json({ description: "The app's version, the device and so on." }) context!: unknown;
  @Output.instant({ nullable: true, description: '`null` for a draft.' }) submittedAt!: Date | null;
  @Output.instant() createdAt!: Date;
}

class QuestionResultDto {
  @Output.text() id!: string;
  @Output.integer() answers!: number;
  @Output.list(NamedCountDto, { description: 'For each option or number. Empty for `text`.' })
  counts!: NamedCountDto[];

  @Output.number({
    nullable: true,
    description: 'The average of a `rating`. For `nps`, the percentage of 9 and 10 less that of 0 to 6.',
  })
  score!: number | null;
}

export class QuestionnaireResultsDto {
  @Output.integer({ description: 'Drafts are not counted.' }) responses!: number;
  @Output.list(QuestionResultDto) questions!: QuestionResultDto[];
}
