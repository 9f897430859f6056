import { Module } from '@nestjs/common';
import { AccountModule } from './account/account.module.js';
import { AnnouncementsModule } from './announcements/announcements.module.js';
import { PUBLIC_API } from './api/public-api.js';
import { ChangelogModule } from './changelog/changelog.module.js';
import { DomainsModule } from './domains/domains.module.js';
import { FeedbackModule } from './feedback/feedback.module.js';
import { FeedsModule } from './feeds/feeds.module.js';
import { PublicIdeasModule } from './ideas/public-ideas.module.js';
import { PublicMessagingModule } from './messaging/public-messaging.module.js';
import { NotificationsModule } from './notifications/notifications.module.js';
import { PAGES } from './pages/layout/page-route-group.js';
import { PagesModule } from './pages/pages.module.js';
import { PublicRoadmapModule } from './roadmap/public-roadmap.module.js';
import { PortalSettingsModule } from './settings/portal-settings.module.js';
import { SubscriptionsModule } from './subscriptions/subscriptions.module.js';
import { TeamPortalModule } from './team/team-portal.module.js';
import { PublicUploadsModule } from './uploads/public-uploads.module.js';
import { VotesModule } from './votes/votes.module.js';
import { WidgetModule } from './widget/widget.module.js';

export const PORTAL_ROUTE_GROUPS = [PUBLIC_API, PAGES];

@Module({
  imports: [
    PortalSettingsModule,
    PublicRoadmapModule,
    VotesModule,
    ChangelogModule,
    AnnouncementsModule,
    FeedbackModule,
    NotificationsModule,
    SubscriptionsModule,
    FeedsModule,
    PagesModule,
    WidgetModule,
    AccountModule,
    PublicIdeasModule,
    PublicUploadsModule,
    PublicMessagingModule,
    DomainsModule,
    TeamPortalModule,
  ],
})
export class PortalModule {}
