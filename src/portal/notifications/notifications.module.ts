import { Module } from '@nestjs/common';
import { MessagingModule } from '../../messaging/messaging.module.js';
import { ChangelogModule } from '../changelog/changelog.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { ItemNotificationsController } from './item-notifications.controller.js';
import { ItemNotificationsService } from './item-notifications.service.js';
import { NotificationSender } from './notification-sender.js';
import { NotificationMessenger } from './notification-messenger.js';
import { NotificationsController } from './notifications.controller.js';
import { NotificationsService } from './notifications.service.js';
import { NotificationTracker } from './notification-tracker.js';

@Module({
  imports: [PortalCoreModule, ChangelogModule, MessagingModule],
  controllers: [NotificationsController, ItemNotificationsController],
  providers: [
    ItemNotificationsService,
    NotificationsService,
    NotificationSender,
    NotificationMessenger,
    NotificationTracker,
  ],
  exports: [NotificationsService],
})
export class NotificationsModule {}
