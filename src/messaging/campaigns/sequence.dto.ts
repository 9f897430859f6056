import { PartialType } from '@nestjs/swagger';
import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import type { Row } from '../../platform/database/database.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { CHANNEL_KINDS, type ChannelKind } from '../channels/channel-kinds.js';
import { ComposeDto } from '../content/content.dto.js';

const TRIGGERS = ['subscribed', 'tag', 'topic'] as const;

export class SequenceStepDto extends ComposeDto {
  @Input.text({
    ...OPTIONAL,
    max: 36,
    description:
      'Copper gives each step one. Send it back with an edit, so that people keep their place. A step with an unknown id is a new one.',
  })
  id?: string;

  @Input.integer(0, 365, {
    ...OPTIONAL,
    description: "Calendar days after the step before, or after the start, in the person's time zone.",
  })
  delayDays?: number;
  @Input.integer(0, 525_600, { ...OPTIONAL, description: 'Added to the days.' }) delayMinutes?: number;
  @Input.timeOfDay({
    ...OPTIONAL,
    description: 'The local time at which it is sent. Without days, the next such time.',
  })
  at?: string;
}

export class CreateSequenceDto {
  @Input.text({ max: 200, example: 'First week' }) name!: string;
  @Input.oneOf(TRIGGERS, {
    description:
      'It starts when someone gets their first device, gets the tag, or chooses the topic. Nobody goes through it twice.',
  })
  trigger!: Row.Sequence['trigger'];
  @Input.text({ ...CLEARABLE, max: PERSON_LIMITS.tagCharacters, description: "The tag, or the topic's key." })
  triggerValue?: string | null;
  @Input.oneOf(CHANNEL_KINDS, {
    ...OPTIONAL,
    listOf: CHANNEL_KINDS.length,
    description: 'Each step goes to the first of them that works. By default, all that are on.',
  })
  channels?: ChannelKind[];
  @Input.object(SequenceStepDto, { listOf: 20, minEntries: 1 }) steps!: SequenceStepDto[];
  @Input.boolean({ ...OPTIONAL, description: 'While it is off, nobody starts it, and those in it wait.' })
  enabled?: boolean;
}

export class UpdateSequenceDto extends PartialType(CreateSequenceDto, { skipNullProperties: false }) {}

export class SequenceDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.oneOf(TRIGGERS) trigger!: Row.Sequence['trigger'];
  @Output.text({ nullable: true }) triggerValue!: string | null;
  @Output.schema({ type: 'array', items: { type: 'string', enum: [...CHANNEL_KINDS] } })
  channels!: ChannelKind[];
  @Output.list(SequenceStepDto) steps!: SequenceStepDto[];
  @Output.boolean() enabled!: boolean;
  @Output.integer({ description: 'How many people are in it now.' }) active!: number;
  @Output.integer() finished!: number;
  @Output.integer({ description: 'How many have unsubscribed, or lost the tag.' }) stopped!: number;
  @Output.integer() version!: number;
}

export type Step = SequenceStepDto & { id: string };

export const stepsOf = ({ steps }: Row.Sequence): Step[] => steps as unknown as Step[];
