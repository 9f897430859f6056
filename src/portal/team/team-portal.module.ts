import { Module } from '@nestjs/common';
import { ChangelogModule } from '../changelog/changelog.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { PublicUploadsModule } from '../uploads/public-uploads.module.js';
import { TeamPagesController } from './team-pages.controller.js';
import { TeamPortalSettingsService } from './team-portal-settings.service.js';
import { TeamPortalController } from './team-portal.controller.js';
import { TeamPortalService } from './team-portal.service.js';

@Module({
  imports: [PortalCoreModule, ChangelogModule, PublicUploadsModule],
  controllers: [TeamPortalController, TeamPagesController],
  providers: [TeamPortalSettingsService, TeamPortalService],
})
export class TeamPortalModule {}
