/** In the order in which they are tried, unless a site sets its own. SMS is last because it costs money. */
export const CHANNEL_KINDS = ['telegram', 'max', 'apns', 'fcm', 'web-push', 'mail', 'sms'] as const;
export type ChannelKind = (typeof CHANNEL_KINDS)[number];

export const CHANNEL_NAMES: Record<ChannelKind, string> = {
  telegram: 'Telegram',
  max: 'Max',
  apns: 'APNs',
  fcm: 'FCM',
  'web-push': 'web push',
  mail: 'email',
  sms: 'SMS',
};

export const CHAT_KINDS = ['telegram', 'max'] as const;
export type ChatKind = (typeof CHAT_KINDS)[number];

export const isChat = (kind: string): kind is ChatKind => CHAT_KINDS.some((each) => each === kind);

/** Only the operator can mend the mail server. So where another channel pauses until the team resumes it, mail tries again by itself. */
export const retriesByItself = (kind: string): boolean => kind === 'mail';
