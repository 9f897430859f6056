import { Module } from '@nestjs/common';
import { IdeasModule } from '../../ideas/ideas.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { PortalSettingsModule } from '../settings/portal-settings.module.js';
import { RankingService } from './ranking.service.js';
import { VotesController } from './votes.controller.js';
import { VotesService } from './votes.service.js';

@Module({
  imports: [PortalCoreModule, PortalSettingsModule, IdeasModule],
  controllers: [VotesController],
  providers: [VotesService, RankingService],
  exports: [VotesService],
})
export class VotesModule {}
