import { Module } from '@nestjs/common';
import { SnapshotStore } from './snapshot-store.js';
import { SnapshotsController } from './snapshots.controller.js';
import { SnapshotsService } from './snapshots.service.js';

@Module({
  controllers: [SnapshotsController],
  providers: [SnapshotsService, SnapshotStore],
  exports: [SnapshotStore],
})
export class SnapshotsModule {}
