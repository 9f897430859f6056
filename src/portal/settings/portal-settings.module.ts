import { Module } from '@nestjs/common';
import { PortalSettingsController } from './portal-settings.controller.js';
import { PortalSettingsService } from './portal-settings.service.js';

@Module({
  controllers: [PortalSettingsController],
  providers: [PortalSettingsService],
  exports: [PortalSettingsService],
})
export class PortalSettingsModule {}
