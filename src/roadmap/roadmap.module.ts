import { Module } from '@nestjs/common';
import { ItemListService } from './browse/item-list.service.js';
import { RoadmapController } from './browse/roadmap.controller.js';
import { HistoryController } from './history/history.controller.js';
import { HistoryService } from './history/history.service.js';
import { ItemWriter } from './store/item-writer.js';

@Module({
  controllers: [RoadmapController, HistoryController],
  providers: [ItemWriter, ItemListService, HistoryService],
  exports: [ItemWriter],
})
export class RoadmapModule {}
