import { Module } from '@nestjs/common';
import { MessagingModule } from '../messaging/messaging.module.js';
import { PeopleModule } from '../people/people.module.js';
import { RoadmapModule } from '../roadmap/roadmap.module.js';
import { SitesModule } from '../sites/sites.module.js';
import { UploadsModule } from '../uploads/uploads.module.js';
import { InboxEntriesController } from './entries/inbox-entries.controller.js';
import { InboxEntriesService } from './entries/inbox-entries.service.js';
import { InboxMailer } from './entries/inbox-mailer.js';
import { FeedbackMessagesController } from './feedback-messages.controller.js';
import { BreachWatcher } from './helpdesk/breach-watcher.js';
import { ChatFileFetcher } from './helpdesk/chat-file-fetcher.js';
import { ChatIntake } from './helpdesk/chat-intake.js';
import { HelpdeskController } from './helpdesk/helpdesk.controller.js';
import { HelpdeskService } from './helpdesk/helpdesk.service.js';
import { SavedRepliesController } from './helpdesk/saved-replies.controller.js';
import { SavedRepliesService } from './helpdesk/saved-replies.service.js';
import { TicketTypesController } from './helpdesk/ticket-types.controller.js';
import { TicketTypesService } from './helpdesk/ticket-types.service.js';
import { TicketsService } from './helpdesk/tickets.service.js';
import { InboxController } from './inbox.controller.js';
import { InboxService } from './inbox.service.js';
import { MessageEditor } from './message-editor.js';
import { ThreadAnnouncer } from './thread-announcer.js';
import { ThreadWriter } from './thread-writer.js';
import { TriageService } from './triage.service.js';
import { ThreadErasure } from './thread-erasure.js';

@Module({
  imports: [SitesModule, PeopleModule, RoadmapModule, UploadsModule, MessagingModule],
  controllers: [
    InboxController,
    FeedbackMessagesController,
    InboxEntriesController,
    HelpdeskController,
    TicketTypesController,
    SavedRepliesController,
  ],
  providers: [
    InboxService,
    TriageService,
    ThreadWriter,
    ThreadErasure,
    ThreadAnnouncer,
    MessageEditor,
    InboxEntriesService,
    InboxMailer,
    HelpdeskService,
    TicketsService,
    TicketTypesService,
    SavedRepliesService,
    ChatIntake,
    ChatFileFetcher,
    BreachWatcher,
  ],
  exports: [ThreadWriter, ThreadErasure, MessageEditor, InboxEntriesService],
})
export class InboxModule {}
