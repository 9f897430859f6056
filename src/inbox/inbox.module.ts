import { Module } from '@nestjs/common';
import { PeopleModule } from '../people/people.module.js';
import { RoadmapModule } from '../roadmap/roadmap.module.js';
import { SitesModule } from '../sites/sites.module.js';
import { UploadsModule } from '../uploads/uploads.module.js';
import { InboxEntriesController } from './entries/inbox-entries.controller.js';
import { InboxEntriesService } from './entries/inbox-entries.service.js';
import { InboxMailer } from './entries/inbox-mailer.js';
import { InboxController } from './inbox.controller.js';
import { InboxService } from './inbox.service.js';
import { ThreadWriter } from './thread-writer.js';
import { TriageService } from './triage.service.js';

@Module({
  imports: [SitesModule, PeopleModule, RoadmapModule, UploadsModule],
  controllers: [InboxController, InboxEntriesController],
  providers: [InboxService, TriageService, ThreadWriter, InboxEntriesService, InboxMailer],
  exports: [ThreadWriter, InboxEntriesService],
})
export class InboxModule {}
