import { OmitType, PartialType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { mapType } from '../../platform/http/field-type.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { KEY_PATTERN } from '../content/content.dto.js';
export const MAX_TOPICS = 50;

export class CreateTopicDto {
  @Input.text({
    max: 64,
    pattern: KEY_PATTERN,
    example: 'releases',
    description: 'Messages name it by this. It cannot be changed.',
  })
  key!: string;
  @Input.text({ max: 100, example: 'New releases' }) title!: string;
  @Input.text({ ...CLEARABLE, max: 300 }) description?: string | null;
  @Input.boolean({
    ...OPTIONAL,
    description: 'Every subscriber gets it. They can still unsubscribe a device.',
  })
  required?: boolean;
  @Input.boolean({ ...OPTIONAL, description: 'For people who have not chosen.' })
  subscribedByDefault?: boolean;
}

export class UpdateTopicDto extends PartialType(OmitType(CreateTopicDto, ['key']), {
  skipNullProperties: false,
}) {}

export class TopicDto {
  @Output.id() id!: string;
  @Output.text() key!: string;
  @Output.text() title!: string;
  @Output.text({ nullable: true }) description!: string | null;
  @Output.boolean() required!: boolean;
  @Output.boolean() subscribedByDefault!: boolean;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export const toTopicDto = ({
  id,
  key,
  title,
  description,
  required,
  subscribedByDefault,
  version,
  createdAt,
}: Row.Topic): TopicDto => ({
  id,
  key,
  title,
  description,
  required,
  subscribedByDefault,
  version,
  createdAt,
});

export class TopicChoiceDto {
  @Output.text() key!: string;
  @Output.text() title!: string;
  @Output.text({ nullable: true }) description!: string | null;
  @Output.boolean() required!: boolean;
  @Output.boolean() subscribed!: boolean;
}

export class TopicChoicesDto {
  @Output.list(TopicChoiceDto) topics!: TopicChoiceDto[];
}

const CHOICES = mapType(
  () => false,
  {
    schema: { type: 'boolean' },
    findError: (value) => typeof value !== 'boolean' && 'must be true or false',
  },
  MAX_TOPICS,
);

export class ChooseTopicsDto {
  @Input.custom(CHOICES, {
    example: { releases: true },
    description: 'By key. A topic that is left out stays as it is.',
  })
  topics!: Record<string, boolean>;
}
