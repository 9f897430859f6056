import { Module } from '@nestjs/common';
import { ItemListService } from './browse/item-list.service.js';
import { OverviewService } from './browse/overview.service.js';
import { RoadmapController } from './browse/roadmap.controller.js';
import { HistoryController } from './history/history.controller.js';
import { HistoryService } from './history/history.service.js';
import { ManualItemsController } from './manual/manual-items.controller.js';
import { ManualItemsService } from './manual/manual-items.service.js';
import { ManualWriter } from './manual/manual-writer.js';
import { DescriptionRenderer } from './items/description-renderer.js';
import { ItemSearchIndexer } from './items/item-search-indexer.js';
import { ItemWriter } from './items/item-writer.js';
import { ExportService } from './transfer/export.service.js';
import { ImportMappingService } from './transfer/import-mapping.service.js';
import { ImportService } from './transfer/import.service.js';
import { TransferController } from './transfer/transfer.controller.js';

@Module({
  controllers: [RoadmapController, HistoryController, ManualItemsController, TransferController],
  providers: [
    ItemWriter,
    ItemSearchIndexer,
    DescriptionRenderer,
    ItemListService,
    HistoryService,
    OverviewService,
    ManualItemsService,
    ManualWriter,
    ImportService,
    ImportMappingService,
    ExportService,
  ],
  exports: [ItemWriter, DescriptionRenderer, ManualItemsService],
})
export class RoadmapModule {}
