import { Module } from '@nestjs/common';
import { AlertMailer } from './alert-mailer.js';
import { AlertSettingsService } from './alert-settings.service.js';
import { AlertsController } from './alerts.controller.js';

@Module({ controllers: [AlertsController], providers: [AlertMailer, AlertSettingsService] })
export class AlertsModule {}
