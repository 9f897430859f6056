import { Module } from '@nestjs/common';
import { ChangelogModule } from '../changelog/changelog.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { NotificationMailer } from './notification-mailer.js';
import { NotificationsController } from './notifications.controller.js';
import { NotificationsService } from './notifications.service.js';

@Module({
  imports: [PortalCoreModule, ChangelogModule],
  controllers: [NotificationsController],
  providers: [NotificationsService, NotificationMailer],
  exports: [NotificationsService],
})
export class NotificationsModule {}
