import { Module } from '@nestjs/common';
import { PeopleModule } from '../../people/people.module.js';
import { SitesModule } from '../../sites/sites.module.js';
import { UploadsModule } from '../../uploads/uploads.module.js';
import { DomainCheckService } from './domain-check.service.js';
import { PortalSettingsController } from './portal-settings.controller.js';
import { PortalSettingsService } from './portal-settings.service.js';

@Module({
  imports: [SitesModule, PeopleModule, UploadsModule],
  controllers: [PortalSettingsController],
  providers: [PortalSettingsService, DomainCheckService],
  exports: [PortalSettingsService],
})
export class PortalSettingsModule {}
