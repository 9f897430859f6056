import { Module } from '@nestjs/common';
import { BlogModule } from '../blog/blog.module.js';
import { IntegrationsModule } from '../integrations/integrations.module.js';
import { RoadmapModule } from '../roadmap/roadmap.module.js';
import { SnapshotsModule } from '../snapshots/snapshots.module.js';
import { ConnectionTestService } from './connection-test.service.js';
import { FetchService } from './fetch/fetch.service.js';
import { FetchLimiter } from './fetch/fetch-limiter.js';
import { HeldItemsService } from './held-items.service.js';
import { ReadService } from './read/read.service.js';
import { ReadingInvalidator } from './read/reading-invalidator.js';
import { ReplyParser } from './read/reply-parser.js';
import { SnapshotPrivacyService } from './read/snapshot-privacy.service.js';
import { RunsService } from './runs/runs.service.js';
import { SyncScheduler } from './schedule/sync-scheduler.js';
import { SyncThrottle } from './schedule/sync-throttle.js';
import { StoreService } from './store/store.service.js';
import { SyncMetrics } from './sync-metrics.js';
import { SyncNowService } from './sync-now.service.js';
import { SyncController } from './sync.controller.js';
import { SyncService } from './sync.service.js';
import { OpenWarningsService } from './warnings/open-warnings.service.js';
import { WarningsController } from './warnings/warnings.controller.js';

@Module({
  imports: [IntegrationsModule, SnapshotsModule, RoadmapModule, BlogModule],
  controllers: [SyncController, WarningsController],
  providers: [
    SyncService,
    FetchService,
    ReadService,
    ReplyParser,
    StoreService,
    SyncScheduler,
    SyncThrottle,
    FetchLimiter,
    SyncMetrics,
    SyncNowService,
    ConnectionTestService,
    HeldItemsService,
    ReadingInvalidator,
    SnapshotPrivacyService,
    RunsService,
    OpenWarningsService,
  ],
})
export class SyncModule {}
