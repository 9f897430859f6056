import { Module } from '@nestjs/common';
import { AttemptRecorder } from './deliveries/attempt-recorder.js';
import { DeliveriesController } from './deliveries/deliveries.controller.js';
import { DeliveriesService } from './deliveries/deliveries.service.js';
import { Dispatcher } from './deliveries/dispatcher.js';
import { Outbox } from './deliveries/outbox.js';
import { Sender } from './deliveries/sender.js';
import { WebhookVault } from './endpoints/webhook-vault.js';
import { WebhooksController } from './endpoints/webhooks.controller.js';
import { WebhooksService } from './endpoints/webhooks.service.js';

@Module({
  controllers: [WebhooksController, DeliveriesController],
  providers: [WebhooksService, WebhookVault, DeliveriesService, Outbox, Dispatcher, Sender, AttemptRecorder],
})
export class WebhooksModule {}
