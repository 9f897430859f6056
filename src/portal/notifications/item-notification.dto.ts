import { STATUSES } from '../../format/roadmap/item.js';
import { AuthorDto } from '../../people/person.dto.js';
import { Output } from '../../platform/http/output.js';

const TYPES = ['status', 'changelog'] as const;

export class ItemNotificationDto {
  @Output.id() id!: string;
  @Output.object(AuthorDto) person!: AuthorDto;
  @Output.oneOf(TYPES, { description: 'A change of status, or a published changelog entry.' }) type!: string;
  @Output.oneOf(STATUSES, { nullable: true, description: 'The status that the item moved to.' }) status!:
    string | null;
  @Output.oneOf(['pending', 'mail', 'device', 'portal'], {
    description:
      '`mail` and `device`: the provider has accepted it. `portal`: it waits among their notifications there.',
  })
  sentBy!: string;
  @Output.text({ nullable: true, description: 'Why sending it has failed.' }) error!: string | null;
  @Output.instant({ nullable: true, description: 'When they read it on the portal.' }) readAt!: Date | null;
  @Output.instant() createdAt!: Date;
}
