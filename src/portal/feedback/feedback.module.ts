import { Module } from '@nestjs/common';
import { InboxModule } from '../../inbox/inbox.module.js';
import { AccountModule } from '../account/account.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { PublicFeedbackController } from './public-feedback.controller.js';
import { PublicFeedbackService } from './public-feedback.service.js';
import { ThreadStreams } from './thread-streams.js';

@Module({
  imports: [PortalCoreModule, InboxModule, AccountModule],
  controllers: [PublicFeedbackController],
  providers: [PublicFeedbackService, ThreadStreams],
  exports: [PublicFeedbackService],
})
export class FeedbackModule {}
