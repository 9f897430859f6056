import { Module } from '@nestjs/common';
import { TeamExportService } from './export/team-export.service.js';
import { InvitationsController } from './invitations/invitations.controller.js';
import { InvitationsService } from './invitations/invitations.service.js';
import { MembersController } from './members/members.controller.js';
import { MembersService } from './members/members.service.js';
import { TeamsController } from './teams.controller.js';
import { TeamsService } from './teams.service.js';

@Module({
  controllers: [TeamsController, MembersController, InvitationsController],
  providers: [TeamsService, MembersService, InvitationsService, TeamExportService],
  exports: [TeamsService, MembersService, InvitationsService],
})
export class TeamsModule {}
