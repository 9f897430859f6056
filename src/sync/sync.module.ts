import { Module } from '@nestjs/common';
import { BlogModule } from '../blog/blog.module.js';
import { IntegrationsModule } from '../integrations/integrations.module.js';
import { RoadmapModule } from '../roadmap/roadmap.module.js';
import { SnapshotsModule } from '../snapshots/snapshots.module.js';
import { ConnectionTestService } from './connection-test.service.js';
import { HeldItemsService } from './held-items.service.js';
import { ReadingInvalidator } from './reading-invalidator.js';
import { Receiver } from './receiver.js';
import { ReplyApplier } from './reply-applier.js';
import { RunCloser } from './run-closer.js';
import { RunRecorder } from './run-recorder.js';
import { RunsService } from './runs/runs.service.js';
import { Pace } from './schedule/pace.js';
import { RequestSlots } from './schedule/request-slots.js';
import { Scheduler } from './schedule/scheduler.js';
import { SyncMetrics } from './sync-metrics.js';
import { SyncNowService } from './sync-now.service.js';
import { SyncPlanner } from './sync-planner.js';
import { SyncRunner } from './sync-runner.js';
import { SyncController } from './sync.controller.js';
import { OpenWarningsService } from './warnings/open-warnings.service.js';
import { WarningsController } from './warnings/warnings.controller.js';

@Module({
  imports: [IntegrationsModule, SnapshotsModule, RoadmapModule, BlogModule],
  controllers: [SyncController, WarningsController],
  providers: [
    Scheduler,
    Pace,
    RequestSlots,
    SyncNowService,
    ConnectionTestService,
    HeldItemsService,
    ReadingInvalidator,
    SyncRunner,
    SyncMetrics,
    Receiver,
    RunRecorder,
    RunCloser,
    ReplyApplier,
    SyncPlanner,
    RunsService,
    OpenWarningsService,
  ],
})
export class SyncModule {}
