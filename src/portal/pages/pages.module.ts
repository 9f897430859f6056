import { Module } from '@nestjs/common';
import { AccountModule } from '../account/account.module.js';
import { AnnouncementsModule } from '../announcements/announcements.module.js';
import { ChangelogModule } from '../changelog/changelog.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { FeedbackModule } from '../feedback/feedback.module.js';
import { PublicIdeasModule } from '../ideas/public-ideas.module.js';
import { PublicMessagingModule } from '../messaging/public-messaging.module.js';
import { NotificationsModule } from '../notifications/notifications.module.js';
import { PublicRoadmapModule } from '../roadmap/public-roadmap.module.js';
import { SubscriptionsModule } from '../subscriptions/subscriptions.module.js';
import { PublicUploadsModule } from '../uploads/public-uploads.module.js';
import { VotesModule } from '../votes/votes.module.js';
import { AccountPagesController } from './account-pages.controller.js';
import { DiscussionPagesController } from './discussion-pages.controller.js';
import { DiscussionRenderer } from './discussion-renderer.js';
import { FeedbackPagesController } from './feedback-pages.controller.js';
import { IdeaPagesController } from './idea-pages.controller.js';
import { PageRenderer } from './layout/page-renderer.js';
import { MailPagesController } from './mail-pages.controller.js';
import { MessageLinkPagesController } from './message-link-pages.controller.js';
import { NewsPagesController } from './news-pages.controller.js';
import { RoadmapPagesController } from './roadmap-pages.controller.js';
import { SignInPagesController } from './sign-in-pages.controller.js';
import { SubscribePagesController } from './subscribe-pages.controller.js';
import { UploadPagesController } from './upload-pages.controller.js';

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
    AccountModule,
    PublicIdeasModule,
    PublicUploadsModule,
    PublicMessagingModule,
  ],
  controllers: [
    RoadmapPagesController,
    NewsPagesController,
    FeedbackPagesController,
    MailPagesController,
    IdeaPagesController,
    DiscussionPagesController,
    SignInPagesController,
    AccountPagesController,
    UploadPagesController,
    SubscribePagesController,
    MessageLinkPagesController,
  ],
  providers: [PageRenderer, DiscussionRenderer],
})
export class PagesModule {}
