import { Module } from '@nestjs/common';
import { MessagingModule } from '../../messaging/messaging.module.js';
import { UploadsModule } from '../../uploads/uploads.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { DevicePreferencesService } from './device-preferences.service.js';
import { PortalAnswers } from './portal-answers.js';
import { PublicMessagingController } from './public-messaging.controller.js';
import { PublicMessagingService } from './public-messaging.service.js';
import { QrCodeController } from './qr-code.controller.js';
import { QrCodeService } from './qr-code.service.js';

const SHARED = [PublicMessagingService, DevicePreferencesService];

@Module({
  imports: [PortalCoreModule, MessagingModule, UploadsModule],
  controllers: [PublicMessagingController, QrCodeController],
  providers: [...SHARED, QrCodeService, PortalAnswers],
  exports: [...SHARED, MessagingModule],
})
export class PublicMessagingModule {}
