import { Module } from '@nestjs/common';
import { ChangelogModule } from '../changelog/changelog.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { PublicRoadmapModule } from '../roadmap/public-roadmap.module.js';
import { FeedsController } from './feeds.controller.js';
import { FeedsService } from './feeds.service.js';

@Module({
  imports: [PortalCoreModule, PublicRoadmapModule, ChangelogModule],
  controllers: [FeedsController],
  providers: [FeedsService],
})
export class FeedsModule {}
