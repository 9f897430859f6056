import { Module } from '@nestjs/common';
import { RoadmapModule } from '../../roadmap/roadmap.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { VotesModule } from '../votes/votes.module.js';
import { PublicHistoryService } from './public-history.service.js';
import { PublicItemsService } from './public-items.service.js';
import { PublicRoadmapController } from './public-roadmap.controller.js';

@Module({
  imports: [PortalCoreModule, VotesModule, RoadmapModule],
  controllers: [PublicRoadmapController],
  providers: [PublicItemsService, PublicHistoryService],
  exports: [PublicItemsService, PublicHistoryService],
})
export class PublicRoadmapModule {}
