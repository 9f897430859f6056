import { MINUTE } from '../../platform/clock.js';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { DataModeInput } from '../events/event.dto.js';
import type { DataMode } from '../events/event.js';
import { UserIdInput } from '../users/app-user.dto.js';

export const RESERVATION_LIFETIME = 15 * MINUTE;

@IgnoresUnknownFields()
export class ReserveAttachmentDto {
  @Input.text({ max: 200, exact: true }) client_event_id!: string;
  @UserIdInput(CLEARABLE) user_id?: string | null;
  @Input.text({ max: 1_000 }) original_filename!: string;
  @Input.text({ max: 200 }) content_type!: string;
  @Input.integer(1, Number.MAX_SAFE_INTEGER) size_bytes!: number;
  @Input.text({ max: 64, pattern: [/^[\da-f]{64}$/i, 'must be 64 hexadecimal digits'] }) sha256!: string;
  @Input.boolean(CLEARABLE) is_dev?: boolean | null;
}

export class AttachmentsQuery extends PageQuery {
  @Input.text({ max: 200, exact: true, query: 'one' }) clientEventId?: string;
  @DataModeInput() dataMode?: DataMode;
}

export class EventAttachmentDto {
  @Output.id() id!: string;
  @Output.id() appId!: string;
  @Output.id() clientEventId!: string;
  @Output.text({ nullable: true }) userId!: string | null;
  @Output.text() name!: string;
  @Output.text({ description: 'As the app has declared it.' }) contentType!: string;
  @Output.integer({ description: 'In bytes.' }) size!: number;
  @Output.text() sha256!: string;
  @Output.boolean() isDev!: boolean;
  @Output.id({ nullable: true, description: 'The upload to download. `null` until the app has sent it.' })
  uploadId!: string | null;
  @Output.instant({ nullable: true }) uploadedAt!: Date | null;
  @Output.instant() createdAt!: Date;
}
