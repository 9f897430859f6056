import { Injectable } from '@nestjs/common';
import type { TeamScope } from '../platform/access/scope.js';
import { Database } from '../platform/database/database.js';
import { AuditEvent } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { Input } from '../platform/http/input.js';

export class AlertSettingsDto {
  @Input.boolean({
    description: 'Whether you get alerts by mail while you are an owner or admin of this team.',
  })
  enabled!: boolean;
}

const membershipOf = ({ teamId, actor }: TeamScope) => ({ teamId_userId: { teamId, userId: actor.id } });

@Injectable()
export class AlertSettingsService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
  ) {}

  async get(scope: TeamScope): Promise<AlertSettingsDto> {
    return {
      enabled: (await this.db.membership.findUniqueOrThrow({ where: membershipOf(scope) })).receivesAlerts,
    };
  }

  set(scope: TeamScope, { enabled }: AlertSettingsDto): Promise<AlertSettingsDto> {
    return this.db.transaction(async (tx) => {
      await tx.membership.update({ where: membershipOf(scope), data: { receivesAlerts: enabled } });
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'member.alerts_changed', scope.actor.id, { enabled }),
      );
      return { enabled };
    });
  }
}
