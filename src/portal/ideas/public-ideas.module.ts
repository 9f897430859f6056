import { Module } from '@nestjs/common';
import { IdeasModule } from '../../ideas/ideas.module.js';
import { InboxModule } from '../../inbox/inbox.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { VotesModule } from '../votes/votes.module.js';
import { IdeaDiscussionController, ItemDiscussionController } from './discussion.controller.js';
import { DiscussionService } from './discussion.service.js';
import { OwnCommentsController } from './own-comments.controller.js';
import { PublicIdeasController } from './public-ideas.controller.js';
import { PublicIdeasService } from './public-ideas.service.js';
import { SimilarService } from './similar.service.js';

const SHARED = [PublicIdeasService, SimilarService, DiscussionService];

@Module({
  imports: [PortalCoreModule, IdeasModule, InboxModule, VotesModule],
  controllers: [
    PublicIdeasController,
    IdeaDiscussionController,
    ItemDiscussionController,
    OwnCommentsController,
  ],
  providers: SHARED,
  exports: SHARED,
})
export class PublicIdeasModule {}
