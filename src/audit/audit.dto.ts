import { ActorDto } from '../platform/access/actors.js';
import { type Actor, ACTOR_TYPES } from '../platform/access/scope.js';
import { AUDIT_ACTIONS } from '../platform/events/audit-event.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { SitesPageQuery } from '../sites/site.dto.js';

export class AuditQuery extends SitesPageQuery {
  @Input.oneOf(AUDIT_ACTIONS, { query: 'list' }) action?: string[];
  @Input.oneOf(ACTOR_TYPES, { query: 'list' }) actorType?: Array<Actor['type']>;
  @Input.id({ query: 'one' }) actorId?: string;
  @Input.id({ query: 'one' }) targetId?: string;
  @Input.instant({ query: 'one' }) since?: Date;
  @Input.instant({ query: 'one' }) before?: Date;
}

export class AuditEntryDto {
  @Output.id() id!: string;
  @Output.oneOf(AUDIT_ACTIONS) action!: string;
  @Output.object(ActorDto) actor!: ActorDto;
  @Output.id({ description: 'What was acted on. For an integration, a sync or an import, the site.' })
  targetId!: string;
  @Output.text({ nullable: true, description: 'Where the target is a person.' }) targetName!: string | null;
  @Output.id({ nullable: true }) siteId!: string | null;
  @Output.json() details!: unknown;
  @Output.text({ nullable: true }) requestId!: string | null;
  @Output.text({ nullable: true }) ip!: string | null;
  @Output.instant() createdAt!: Date;
}
