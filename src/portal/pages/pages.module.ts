import { Module } from '@nestjs/common';
import { AnnouncementsModule } from '../announcements/announcements.module.js';
import { ChangelogModule } from '../changelog/changelog.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { FeedbackModule } from '../feedback/feedback.module.js';
import { NotificationsModule } from '../notifications/notifications.module.js';
import { PublicRoadmapModule } from '../roadmap/public-roadmap.module.js';
import { SubscriptionsModule } from '../subscriptions/subscriptions.module.js';
import { VotesModule } from '../votes/votes.module.js';
import { FeedbackPagesController } from './feedback-pages.controller.js';
import { PageRenderer } from './layout/page-renderer.js';
import { MailPagesController } from './mail-pages.controller.js';
import { NewsPagesController } from './news-pages.controller.js';
import { RoadmapPagesController } from './roadmap-pages.controller.js';

@Module({
  imports: [
    PortalCoreModule,
    PublicRoadmapModule,
    VotesModule,
    ChangelogModule,
    AnnouncementsModule,
    FeedbackModule,
    NotificationsModule,
    SubscriptionsModule,
  ],
  controllers: [RoadmapPagesController, NewsPagesController, FeedbackPagesController, MailPagesController],
  providers: [PageRenderer],
})
export class PagesModule {}
