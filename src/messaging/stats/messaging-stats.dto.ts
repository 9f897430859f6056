import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { CHANNEL_KINDS, type ChannelKind } from '../channels/channel-kinds.js';
import { ChannelReachDto, MessageSummaryDto } from '../messages/message.dto.js';

export class MessagingStatsQuery {
  @Input.integer(1, 366, { query: 'one', description: 'How many days, up to today in UTC. 30 by default.' })
  days: number = 30;
  @Input.oneOf(CHANNEL_KINDS, { query: 'one', description: 'It does not apply to `topMessages`.' })
  channel?: ChannelKind;
}

export class MessagingTotalsDto {
  @Output.integer({ description: 'Subscribed devices at the end of the day or the period.' })
  subscribers!: number;
  @Output.integer() subscribed!: number;
  @Output.integer() unsubscribed!: number;
  @Output.integer() sent!: number;
  @Output.integer() failed!: number;
  @Output.integer() delivered!: number;
  @Output.integer() shown!: number;
  @Output.integer({ description: 'Counted on the day on which the message was sent.' }) clicked!: number;
  @Output.number({
    nullable: true,
    description:
      'Clicked divided by sent, without greetings, replies of the helpdesk, form submissions and codes.',
  })
  clickRate!: number | null;
}

export class MessagingDayDto extends MessagingTotalsDto {
  @Output.day() date!: string;
}

export class MessagingStatsDto extends MessagingTotalsDto {
  @Output.list(ChannelReachDto, { description: 'Subscribed devices now.' }) channels!: ChannelReachDto[];
  @Output.list(MessagingDayDto) days!: MessagingDayDto[];
  @Output.list(MessageSummaryDto, { description: 'The ten of the period with the most clicks.' })
  topMessages!: MessageSummaryDto[];
}
