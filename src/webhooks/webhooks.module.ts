import { Module } from '@nestjs/common';
import { DeliveryAttemptsService } from './deliveries/delivery-attempts.service.js';
import { DeliveriesController } from './deliveries/deliveries.controller.js';
import { DeliveriesService } from './deliveries/deliveries.service.js';
import { WebhookDispatcher } from './deliveries/webhook-dispatcher.js';
import { WebhookOutbox } from './deliveries/webhook-outbox.js';
import { WebhookSender } from './deliveries/webhook-sender.js';
import { WebhookCipher } from './endpoints/webhook-cipher.js';
import { WebhooksController } from './endpoints/webhooks.controller.js';
import { WebhooksService } from './endpoints/webhooks.service.js';

@Module({
  controllers: [WebhooksController, DeliveriesController],
  providers: [
    WebhooksService,
    WebhookCipher,
    DeliveriesService,
    WebhookOutbox,
    WebhookDispatcher,
    WebhookSender,
    DeliveryAttemptsService,
  ],
})
export class WebhooksModule {}
