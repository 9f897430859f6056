import { Module } from '@nestjs/common';
import { PortalCoreModule } from '../core/core.module.js';
import { AnnouncementsController } from './announcements.controller.js';
import { AnnouncementsService } from './announcements.service.js';
import { BannersController } from './banners.controller.js';
import { BannersService } from './banners.service.js';

@Module({
  imports: [PortalCoreModule],
  controllers: [AnnouncementsController, BannersController],
  providers: [AnnouncementsService, BannersService],
  exports: [BannersService],
})
export class AnnouncementsModule {}
