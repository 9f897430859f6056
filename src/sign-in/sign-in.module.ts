import { Module } from '@nestjs/common';
import { MessagingModule } from '../messaging/messaging.module.js';
import { PeopleModule } from '../people/people.module.js';
import { SitesModule } from '../sites/sites.module.js';
import { BotSignInDialog } from './bot/bot-sign-in-dialog.js';
import { BotSignInsController } from './bot/bot-sign-ins.controller.js';
import { BotSignInsService } from './bot/bot-sign-ins.service.js';
import { OneTimeCodesController } from './codes/one-time-codes.controller.js';
import { OneTimeCodesService } from './codes/one-time-codes.service.js';
import { SignInSettingsController } from './settings/sign-in-settings.controller.js';
import { SignInSettingsService } from './settings/sign-in-settings.service.js';

@Module({
  imports: [SitesModule, PeopleModule, MessagingModule],
  controllers: [SignInSettingsController, BotSignInsController, OneTimeCodesController],
  providers: [SignInSettingsService, BotSignInsService, BotSignInDialog, OneTimeCodesService],
  exports: [BotSignInsService],
})
export class SignInModule {}
