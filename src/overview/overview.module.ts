import { Module } from '@nestjs/common';
import { AttentionService } from './attention.service.js';
import { FeaturesInUseService } from './features-in-use.service.js';
import { OverviewController } from './overview.controller.js';
import { SearchService } from './search.service.js';

@Module({
  controllers: [OverviewController],
  providers: [AttentionService, FeaturesInUseService, SearchService],
})
export class OverviewModule {}
