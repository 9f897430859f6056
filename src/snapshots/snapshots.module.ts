import { Module } from '@nestjs/common';
import { SnapshotWriter } from './snapshot-writer.js';
import { SnapshotsController } from './snapshots.controller.js';
import { SnapshotsService } from './snapshots.service.js';

@Module({
  controllers: [SnapshotsController],
  providers: [SnapshotsService, SnapshotWriter],
  exports: [SnapshotWriter],
})
export class SnapshotsModule {}
