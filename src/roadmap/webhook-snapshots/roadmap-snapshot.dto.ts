import { LIMITS } from '../../format/limits.js';
import { STATUSES, type Status } from '../../format/roadmap/item.js';
import { bothDirections } from '../../platform/database/keyset.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { ITEM_SORTS, ItemsQuery } from '../browse/item-filters.js';

export class SendSnapshotDto {
  @Input.oneOf(STATUSES, {
    ...OPTIONAL,
    description: 'Sends only this status, as `roadmap.status.snapshot`.',
  })
  status?: Status;
  @Input.text({
    ...OPTIONAL,
    max: LIMITS.titleCharacters,
    description: 'The same for a status as the source writes it.',
  })
  sourceStatus?: string;
  @Input.boolean({ ...OPTIONAL, description: 'For the whole roadmap. True by default.' })
  includeCompleted: boolean = true;
  @Input.oneOf(bothDirections(ITEM_SORTS), { ...OPTIONAL, description: '`-rank` by default.' })
  sort: ItemsQuery['sort'] = '-rank';
}

export class SentSnapshotDto {
  @Output.id({ description: 'Every part has it as `snapshotId`.' }) id!: string;
  @Output.oneOf(['roadmap.status.snapshot', 'roadmap.aggregate.snapshot']) event!: string;
  @Output.integer() items!: number;
  @Output.integer({ description: 'How many deliveries each webhook gets.' }) parts!: number;
  @Output.integer({ description: 'How many enabled webhooks have subscribed to the event.' })
  webhooks!: number;
}
