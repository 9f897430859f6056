import { Module } from '@nestjs/common';
import { ChangelogModule } from '../changelog/changelog.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { PublicRoadmapModule } from '../roadmap/public-roadmap.module.js';
import { DigestService } from './digest.service.js';
import { OptInService } from './opt-in.service.js';
import { SubscribersService } from './subscribers.service.js';
import { SubscriptionsController } from './subscriptions.controller.js';

@Module({
  imports: [PortalCoreModule, PublicRoadmapModule, ChangelogModule],
  controllers: [SubscriptionsController],
  providers: [OptInService, SubscribersService, DigestService],
  exports: [OptInService],
})
export class SubscriptionsModule {}
