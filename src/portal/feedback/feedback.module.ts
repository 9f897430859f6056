import { Module } from '@nestjs/common';
import { RoadmapModule } from '../../roadmap/roadmap.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { InboxController } from './inbox/inbox.controller.js';
import { InboxService } from './inbox/inbox.service.js';
import { TriageService } from './inbox/triage.service.js';
import { PublicFeedbackController } from './visitor/public-feedback.controller.js';
import { PublicFeedbackService } from './visitor/public-feedback.service.js';
import { ThreadStreams } from './visitor/thread-streams.js';

@Module({
  imports: [PortalCoreModule, RoadmapModule],
  controllers: [InboxController, PublicFeedbackController],
  providers: [InboxService, TriageService, PublicFeedbackService, ThreadStreams],
  exports: [PublicFeedbackService],
})
export class FeedbackModule {}
