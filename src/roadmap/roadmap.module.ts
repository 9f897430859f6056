import { Module } from '@nestjs/common';
import { SitesModule } from '../sites/sites.module.js';
import { ItemListService } from './browse/item-list.service.js';
import { OverviewService } from './browse/overview.service.js';
import { RoadmapController } from './browse/roadmap.controller.js';
import { HistoryController } from './history/history.controller.js';
import { HistoryService } from './history/history.service.js';
import { DescriptionRenderer } from './items/description-renderer.js';
import { ItemSearchIndexer } from './items/item-search-indexer.js';
import { ItemWriter } from './items/item-writer.js';
import { ManualItemsController } from './manual/manual-items.controller.js';
import { ManualItemsService } from './manual/manual-items.service.js';
import { ManualWriter } from './manual/manual-writer.js';
import { PlanningController } from './planning/planning.controller.js';
import { PlanningService } from './planning/planning.service.js';
import { ExportService } from './transfer/export.service.js';
import { ImportMappingService } from './transfer/import-mapping.service.js';
import { ImportService } from './transfer/import.service.js';
import { TransferController } from './transfer/transfer.controller.js';
import { UpstreamController } from './upstream/upstream.controller.js';
import { UpstreamService } from './upstream/upstream.service.js';
import { SavedViewsController } from './views/saved-views.controller.js';
import { SavedViewsService } from './views/saved-views.service.js';
import { RoadmapSnapshotsController } from './webhook-snapshots/roadmap-snapshots.controller.js';
import { RoadmapSnapshotsService } from './webhook-snapshots/roadmap-snapshots.service.js';
import { ItemCounter } from './browse/item-counter.js';
import { SearchNarrower } from './browse/search-narrower.js';
import { ItemQuotesService } from './quotes/item-quotes.service.js';

@Module({
  imports: [SitesModule],
  controllers: [
    RoadmapController,
    HistoryController,
    ManualItemsController,
    TransferController,
    PlanningController,
    SavedViewsController,
    UpstreamController,
    RoadmapSnapshotsController,
  ],
  providers: [
    ItemWriter,
    ItemSearchIndexer,
    DescriptionRenderer,
    ItemListService,
    SearchNarrower,
    ItemCounter,
    HistoryService,
    OverviewService,
    ManualItemsService,
    ManualWriter,
    ItemQuotesService,
    ImportService,
    ImportMappingService,
    ExportService,
    PlanningService,
    SavedViewsService,
    UpstreamService,
    RoadmapSnapshotsService,
  ],
  exports: [ItemWriter, DescriptionRenderer, ManualItemsService, ItemQuotesService],
})
export class RoadmapModule {}
