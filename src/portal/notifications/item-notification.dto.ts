import { STATUSES } from '../../format/roadmap/item.js';
import { AuthorDto } from '../../people/person.dto.js';
import type { Row } from '../../platform/database/database.js';
import { Output } from '../../platform/http/output.js';

const TYPES = ['status', 'changelog'] as const;

export class ItemNotificationDto {
  @Output.id() id!: string;
  @Output.object(AuthorDto) person!: AuthorDto;
  @Output.oneOf(TYPES, { description: 'A change of status, or a published changelog entry.' }) type!: string;
  @Output.oneOf(STATUSES, { nullable: true, description: 'The status that the item moved to.' }) status!:
    string | null;
  @Output.oneOf(['pending', 'mail', 'device', 'portal'], {
    description: '`portal`: it was not sent, and waits among their notifications there.',
  })
  sentBy!: string;
  @Output.instant({ nullable: true, description: 'When they read it on the portal.' }) readAt!: Date | null;
  @Output.instant() createdAt!: Date;
}

export function toItemNotificationDto(row: Row.Notification & { person: AuthorDto }): ItemNotificationDto {
  const { id, person, type, status, sendAt, mailedAt, deliveryId, readAt, createdAt } = row;
  const sentBy = sendAt ? 'pending' : mailedAt ? 'mail' : deliveryId ? 'device' : 'portal';
  return { id, person, type, status, sentBy, readAt, createdAt };
}
