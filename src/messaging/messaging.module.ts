import { Module } from '@nestjs/common';
import { PeopleModule } from '../people/people.module.js';
import { UploadsModule } from '../uploads/uploads.module.js';
import { ScheduleRunner } from './campaigns/schedule-runner.js';
import { SchedulesController } from './campaigns/schedules.controller.js';
import { SchedulesService } from './campaigns/schedules.service.js';
import { SequenceEnroller } from './campaigns/sequence-enrollment.js';
import { SequenceRunner } from './campaigns/sequence-runner.js';
import { SequencesController } from './campaigns/sequences.controller.js';
import { SequencesService } from './campaigns/sequences.service.js';
import { ApnsDriver } from './channels/apns/apns.driver.js';
import { ChannelRegistry } from './channels/channel-registry.js';
import { ChannelTestService } from './channels/channel-test.service.js';
import { ChannelsController } from './channels/channels.controller.js';
import { ChannelsService } from './channels/channels.service.js';
import { DirectSender } from './channels/direct-sender.js';
import { FcmDriver } from './channels/fcm/fcm.driver.js';
import { MailDriver } from './channels/mail/mail.driver.js';
import { MaxApi } from './channels/max/max-api.js';
import { MaxUploads } from './channels/max/max-uploads.js';
import { MaxDriver } from './channels/max/max.driver.js';
import { OutgoingMessageFactory } from './channels/outgoing-message.js';
import { ProviderClient } from './channels/provider-client.js';
import { SmsDriver } from './channels/sms/sms.driver.js';
import { TelegramDriver } from './channels/telegram/telegram.driver.js';
import { WebPushDriver } from './channels/web-push/web-push.driver.js';
import { ContentService } from './content/content.service.js';
import { AttemptRecorder } from './deliveries/attempt-recorder.js';
import { ChatOutbox } from './deliveries/chat-outbox.js';
import { DeliveryLedger } from './deliveries/delivery-ledger.js';
import { DeliveryPreparer } from './deliveries/delivery-preparer.js';
import { MessageDispatcher } from './deliveries/message-dispatcher.js';
import { MessageOutbox } from './deliveries/message-outbox.js';
import { ReceiptsController } from './deliveries/receipts.controller.js';
import { ReceiptsService } from './deliveries/receipts.service.js';
import { DeviceLinksService } from './devices/device-links.service.js';
import { DeviceWriter } from './devices/device-writer.js';
import { DevicesController } from './devices/devices.controller.js';
import { DevicesService } from './devices/devices.service.js';
import { GreetingsService } from './devices/greetings.service.js';
import { BotConnector } from './incoming/bot-connector.js';
import { CallbacksController } from './incoming/callbacks.controller.js';
import { ChatContacts } from './incoming/chat-contacts.js';
import { IncomingUpdatesService } from './incoming/incoming-updates.service.js';
import { MessageDeliveriesService } from './messages/message-deliveries.service.js';
import { MessageExpander } from './messages/message-expander.js';
import { MessagePreviewService } from './messages/message-preview.service.js';
import { MessagesController } from './messages/messages.controller.js';
import { MessagesService } from './messages/messages.service.js';
import { MessagingTransaction } from './messaging-transaction.js';
import { PersonRecords } from './person-records.js';
import { MessagingSettingsController } from './settings/messaging-settings.controller.js';
import { MessagingSettingsService } from './settings/messaging-settings.service.js';
import { MessagingStatsController } from './stats/messaging-stats.controller.js';
import { MessagingStatsService } from './stats/messaging-stats.service.js';
import { TemplatesController } from './templates/templates.controller.js';
import { TemplatesService } from './templates/templates.service.js';
import { TopicChoicesController } from './topics/topic-choices.controller.js';
import { TopicChoicesService } from './topics/topic-choices.service.js';
import { TopicsController } from './topics/topics.controller.js';
import { TopicsService } from './topics/topics.service.js';
import { SignedOutDevices } from './devices/signed-out-devices.js';

const SHARED = [
  ChatContacts,
  ChatOutbox,
  ContentService,
  DirectSender,
  MessagingTransaction,
  MessagingSettingsService,
  ChannelRegistry,
  DeliveryLedger,
  DeviceWriter,
  DeviceLinksService,
  TopicChoicesService,
  MessageOutbox,
  ReceiptsService,
];

@Module({
  imports: [UploadsModule, PeopleModule],
  controllers: [
    MessagingSettingsController,
    ChannelsController,
    CallbacksController,
    DevicesController,
    TopicsController,
    TopicChoicesController,
    TemplatesController,
    MessagesController,
    ReceiptsController,
    SchedulesController,
    SequencesController,
    MessagingStatsController,
  ],
  providers: [
    ...SHARED,
    ProviderClient,
    WebPushDriver,
    MailDriver,
    TelegramDriver,
    MaxDriver,
    MaxApi,
    MaxUploads,
    FcmDriver,
    ApnsDriver,
    SmsDriver,
    OutgoingMessageFactory,
    ChannelsService,
    ChannelTestService,
    BotConnector,
    IncomingUpdatesService,
    DevicesService,
    GreetingsService,
    TopicsService,
    TemplatesService,
    MessagesService,
    MessagePreviewService,
    MessageDeliveriesService,
    MessageExpander,
    MessageDispatcher,
    DeliveryPreparer,
    AttemptRecorder,
    SchedulesService,
    ScheduleRunner,
    SequencesService,
    SequenceEnroller,
    SequenceRunner,
    MessagingStatsService,
    PersonRecords,
    SignedOutDevices,
  ],
  exports: SHARED,
})
export class MessagingModule {}
