import { Module } from '@nestjs/common';
import { UploadsModule } from '../../uploads/uploads.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { PublicUploadsController } from './public-uploads.controller.js';
import { PublicUploadsService } from './public-uploads.service.js';

@Module({
  imports: [PortalCoreModule, UploadsModule],
  controllers: [PublicUploadsController],
  providers: [PublicUploadsService],
  exports: [PublicUploadsService],
})
export class PublicUploadsModule {}
