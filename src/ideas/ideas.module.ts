import { Module } from '@nestjs/common';
import { InboxModule } from '../inbox/inbox.module.js';
import { PeopleModule } from '../people/people.module.js';
import { RoadmapModule } from '../roadmap/roadmap.module.js';
import { SitesModule } from '../sites/sites.module.js';
import { UploadsModule } from '../uploads/uploads.module.js';
import { CommentWriter } from './comments/comment-writer.js';
import { CommentsController } from './comments/comments.controller.js';
import { CommentsService } from './comments/comments.service.js';
import { FollowerNotifier } from './follows/follower-notifier.js';
import { IdeaWriter } from './idea-writer.js';
import { IdeasController } from './ideas.controller.js';
import { IdeasService } from './ideas.service.js';
import { VotersController } from './votes/voters.controller.js';
import { VotingService } from './votes/voting.service.js';

const SHARED = [IdeaWriter, CommentWriter, VotingService];

@Module({
  imports: [SitesModule, PeopleModule, RoadmapModule, UploadsModule, InboxModule],
  controllers: [IdeasController, CommentsController, VotersController],
  providers: [...SHARED, IdeasService, CommentsService, FollowerNotifier],
  exports: SHARED,
})
export class IdeasModule {}
