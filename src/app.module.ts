import { Module, type DynamicModule } from '@nestjs/common';
import { AlertsModule } from './alerts/alerts.module.js';
import { AnalyticsModule } from './analytics/analytics.module.js';
import { ApiKeysModule } from './api-keys/api-keys.module.js';
import { AuditModule } from './audit/audit.module.js';
import { AuthModule } from './auth/auth.module.js';
import { BlogModule } from './blog/blog.module.js';
import { FormsModule } from './forms/forms.module.js';
import { IdeasModule } from './ideas/ideas.module.js';
import { InboxModule } from './inbox/inbox.module.js';
import { IntegrationsModule } from './integrations/integrations.module.js';
import { McpModule } from './mcp/mcp.module.js';
import { MessagingModule } from './messaging/messaging.module.js';
import { OverviewModule } from './overview/overview.module.js';
import { PeopleModule } from './people/people.module.js';
import { PlatformModule, type AppOptions } from './platform/platform.module.js';
import { PortalModule } from './portal/portal.module.js';
import { RoadmapModule } from './roadmap/roadmap.module.js';
import { SignInModule } from './sign-in/sign-in.module.js';
import { SitesModule } from './sites/sites.module.js';
import { SnapshotsModule } from './snapshots/snapshots.module.js';
import { SyncModule } from './sync/sync.module.js';
import { TeamsModule } from './teams/teams.module.js';
import { UploadsModule } from './uploads/uploads.module.js';
import { WebhooksModule } from './webhooks/webhooks.module.js';

@Module({
  imports: [
    AuthModule,
    ApiKeysModule,
    AuditModule,
    TeamsModule,
    SitesModule,
    IntegrationsModule,
    SyncModule,
    SnapshotsModule,
    RoadmapModule,
    BlogModule,
    WebhooksModule,
    AlertsModule,
    PeopleModule,
    UploadsModule,
    InboxModule,
    IdeasModule,
    MessagingModule,
    FormsModule,
    SignInModule,
    AnalyticsModule,
    PortalModule,
    OverviewModule,
    McpModule,
  ],
})
export class AppModule {
  static forRoot(options: AppOptions): DynamicModule {
    return { module: AppModule, imports: [PlatformModule.forRoot(options)] };
  }
}
