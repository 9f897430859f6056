import { toIsoDay } from '../format/values/calendar.js';
import type { Prisma } from '../platform/database/database.js';
import { defineEvent, defineFeature } from '../platform/features/feature.js';
import { CHANNEL_NAMES } from './channels/channel-kinds.js';
import type {
  ButtonEvent,
  DeliveryEvent,
  MessageCompletedEvent,
  SubscriptionEvent,
} from './messaging-events.js';
import { MESSAGING_TABLES } from './messaging-tables.js';

/** Failures count too, or a team could send without limit to addresses that refuse. */
const sentToday = (channel?: string) => async (tx: Prisma.TransactionClient, teamId: string, now: Date) => {
  const { _sum } = await tx.messagingDay.aggregate({
    where: { teamId, channel, date: new Date(toIsoDay(now)) },
    _sum: { sent: true, failed: true },
  });
  return (_sum.sent ?? 0) + (_sum.failed ?? 0);
};

export default defineFeature({
  dependsOn: ['people', 'publishing', 'sites', 'teams', 'uploads'],
  permissions: {
    'messages:read': { minRole: 'editor', scopeLabel: 'Read messages and their figures' },
    'messages:write': { minRole: 'editor', scopeLabel: 'Send messages' },
    'channels:write': { minRole: 'admin', scopeLabel: 'Set up channels' },
  },
  auditActions: {
    'channel.updated': 'Set up a channel',
    'channel.deleted': 'Deleted a channel',
    'channel.tested': 'Tested a channel',
    'messaging.updated': 'Changed the settings of messages',
    'device.created': 'Added a device',
    'device.invited': 'Made a link to subscribe',
    'device.deleted': 'Deleted a device',
    'topic.created': 'Added a topic',
    'topic.updated': 'Edited a topic',
    'topic.deleted': 'Deleted a topic',
    'topic.chosen': "Changed a person's topics",
    'template.created': 'Added a message template',
    'template.updated': 'Edited a message template',
    'template.deleted': 'Deleted a message template',
    'message.created': 'Sent or scheduled a message',
    'message.updated': 'Edited a scheduled message',
    'message.paused': 'Paused a message',
    'message.resumed': 'Resumed a message',
    'message.cancelled': 'Cancelled a message',
    'message.deleted': 'Deleted a message',
    'schedule.created': 'Added a recurring message',
    'schedule.updated': 'Edited a recurring message',
    'schedule.deleted': 'Deleted a recurring message',
    'sequence.created': 'Added a sequence',
    'sequence.updated': 'Edited a sequence',
    'sequence.deleted': 'Deleted a sequence',
  },
  events: {
    'subscription.created': defineEvent<SubscriptionEvent>({
      label: 'Device subscribed',
      needs: ['people:read'],
      chatLine: ({ device }) => `Someone subscribed by ${CHANNEL_NAMES[device.channel]}`,
    }),
    'subscription.deleted': defineEvent<SubscriptionEvent & { reason: string }>({
      label: 'Device unsubscribed',
      needs: ['people:read'],
      chatLine: ({ device, reason }) =>
        `A subscription by ${CHANNEL_NAMES[device.channel]} ended (${reason})`,
    }),
    'delivery.succeeded': defineEvent<DeliveryEvent>({
      label: 'Message sent to one device',
      needs: ['messages:read', 'people:read'],
      chatLine: ({ delivery }) => `A message was sent by ${CHANNEL_NAMES[delivery.channel]}`,
    }),
    'delivery.failed': defineEvent<DeliveryEvent>({
      label: 'Message failed for one device',
      needs: ['messages:read', 'people:read'],
      chatLine: ({ delivery }) =>
        `A message by ${CHANNEL_NAMES[delivery.channel]} failed: ${delivery.error?.message}`,
    }),
    'message.completed': defineEvent<MessageCompletedEvent>({
      label: 'Message completed',
      needs: ['messages:read'],
      chatLine: ({ message: { name, counts } }) =>
        `"${name}" is out: ${counts.sent} sent, ${counts.failed} failed`,
    }),
    'button.clicked': defineEvent<ButtonEvent>({
      label: 'Button of a message pressed',
      needs: ['messages:read', 'people:read'],
      chatLine: ({ button }) => `Someone pressed "${button.text}"`,
    }),
  },
  quotas: {
    devices: {
      label: 'Subscribed devices',
      noun: 'subscribed devices',
      setting: 'COPPER_QUOTA_DEVICES',
      default: 200_000,
      count: async (tx, teamId) => {
        const { _sum } = await tx.messagingDay.aggregate({
          where: { teamId },
          _sum: { subscribed: true, unsubscribed: true },
        });
        return (_sum.subscribed ?? 0) - (_sum.unsubscribed ?? 0);
      },
    },
    messagesPerDay: {
      label: 'Messages today',
      noun: 'messages a day',
      description: 'Each device counts. The day is that of UTC.',
      setting: 'COPPER_QUOTA_MESSAGES_PER_DAY',
      default: 500_000,
      count: sentToday(),
    },
    mailsPerDay: {
      label: 'Messages by email today',
      noun: 'messages by email a day',
      setting: 'COPPER_QUOTA_MAILS_PER_DAY',
      default: 2_000,
      count: sentToday('mail'),
    },
  },
  rateLimits: {
    channelChecksByTeam: {
      max: 30,
      windowMinutes: 10,
      sharedAs: 'channel-check',
      per: 'team',
      message: 'Too many changes and tests of channels.',
    },
    noticesByChat: {
      max: 1,
      windowMinutes: 1,
      sharedAs: 'chat-notice',
      message: 'This chat has just been told.',
    },
    deviceMailsByAddress: {
      max: 3,
      windowMinutes: 24 * 60,
      sharedAs: 'device-mail-address',
      message: 'Too many mails to this address.',
    },
    deviceMailsByTeam: {
      max: 1_000,
      windowMinutes: 24 * 60,
      sharedAs: 'device-mail-team',
      message: 'Too many addresses were asked to confirm today.',
    },
    devicesByIp: {
      max: 60,
      windowMinutes: 60,
      sharedAs: 'device-ip',
      message: 'Too many subscriptions from this network.',
    },
    updatesBySender: {
      max: 30,
      windowMinutes: 1,
      sharedAs: 'chat-update',
      message: 'Too many updates from one chat.',
    },
    chatMessagesBySender: {
      max: 200,
      windowMinutes: 10,
      sharedAs: 'chat-message',
      message: 'Too many messages from one chat.',
    },
    receiptsByDelivery: { max: 30, windowMinutes: 1, message: 'Too many receipts for one delivery.' },
    receiptsByIp: {
      max: 3_000,
      windowMinutes: 1,
      per: 'network',
      message: 'Too many requests from this network.',
    },
  },
  tables: MESSAGING_TABLES,
});
