import type { Schemas } from '../api/client';
import type { ChannelKind } from './messaging';

type Field = keyof Schemas['SaveChannelDto'];

interface Setup {
  summary: string;
  steps: string;
  /** A secret is never shown again, and stays as it is if its field is left empty. */
  fields: Array<{
    name: Field;
    label: string;
    isSecret?: boolean;
    isLong?: boolean;
    isOptional?: boolean;
    hint?: string;
  }>;
}

const BOT_TOKEN = { name: 'botToken', label: 'Bot token', isSecret: true } as const;

export const CHANNEL_SETUP: Record<ChannelKind, Setup> = {
  'web-push': {
    summary: 'Notifications in browsers. It needs no account anywhere.',
    steps: 'Copper makes the keys. People then subscribe on the portal, or in the widget.',
    fields: [
      {
        name: 'privateKey',
        label: 'Existing VAPID private key',
        isSecret: true,
        isOptional: true,
        hint: 'Only to bring subscribers from another service.',
      },
    ],
  },
  mail: {
    summary: 'Only to people who have confirmed their address.',
    steps: "Mail goes through this server's own mail server, within the team's daily quota.",
    fields: [{ name: 'replyTo', label: 'Address for replies', isOptional: true }],
  },
  telegram: {
    summary: 'Through a bot of your own.',
    steps: 'Send /newbot to @BotFather in Telegram, and paste the token. Use a bot that nothing else uses.',
    fields: [BOT_TOKEN],
  },
  max: {
    summary: 'Through a bot of your own.',
    steps: "Create a bot on Max's platform for businesses, and paste its token.",
    fields: [BOT_TOKEN],
  },
  fcm: {
    summary: 'To your app, through Firebase.',
    steps:
      "In the Firebase console, open the project's settings, then Service accounts, and generate a private key.",
    fields: [{ name: 'serviceAccount', label: 'Key file (JSON)', isSecret: true, isLong: true }],
  },
  apns: {
    summary: 'To your app on iPhone, iPad and Mac.',
    steps: 'In your Apple developer account, create a key for push notifications.',
    fields: [
      { name: 'privateKey', label: 'Key file (.p8)', isSecret: true, isLong: true },
      { name: 'keyId', label: 'Key ID' },
      { name: 'appleTeamId', label: 'Team ID' },
      { name: 'bundleId', label: 'Bundle ID' },
    ],
  },
  sms: {
    summary: 'Through your Twilio account, which pays for each part of a text.',
    steps: "The first two are on the start page of Twilio's console.",
    fields: [
      { name: 'accountSid', label: 'Account SID' },
      { name: 'authToken', label: 'Auth token', isSecret: true },
      {
        name: 'from',
        label: 'Sender',
        hint: 'A number such as +15555550100, or a Messaging Service SID. People can subscribe by text only to a number.',
      },
      {
        name: 'webhookKey',
        label: 'Shared key for webhooks',
        isSecret: true,
        isOptional: true,
        hint: 'Only if you have made one in Twilio.',
      },
    ],
  },
};
