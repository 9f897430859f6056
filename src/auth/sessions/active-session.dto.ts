import type { Row } from '../../platform/database/database.js';
import { Output } from '../../platform/http/output.js';

const SESSION_METHODS = ['password', 'code', 'sso'] as const;
export type SessionMethod = (typeof SESSION_METHODS)[number];

export class ActiveSessionDto {
  @Output.id() id!: string;
  @Output.boolean({ description: 'Whether this request was made with it.' }) current!: boolean;
  @Output.oneOf(SESSION_METHODS, { nullable: true, description: 'How it was opened.' })
  method!: SessionMethod | null;
  @Output.text({ nullable: true }) userAgent!: string | null;
  @Output.text({ nullable: true, description: 'The address that it was opened from.' }) ip!: string | null;
  @Output.instant() createdAt!: Date;
  @Output.instant({ nullable: true, description: 'To within five minutes.' }) lastUsedAt!: Date | null;
  @Output.instant() expiresAt!: Date;
}

export function toActiveSessionDto(
  { id, method, userAgent, ip, createdAt, lastUsedAt, expiresAt }: Row.Session,
  currentId: string,
): ActiveSessionDto {
  return { id, current: id === currentId, method, userAgent, ip, createdAt, lastUsedAt, expiresAt };
}
