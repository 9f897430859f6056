import type { MessageKey, Messages } from '../../../src/platform/i18n/messages/en';

export interface Translation {
  language: string;
  direction: string;
  messages: Partial<Messages>;
}

/** The server's texts replace these before anything is shown. */
export const translation: Translation = { language: 'en', direction: 'ltr', messages: {} };

export const t = (key: MessageKey, values: Record<string, string | number> = {}): string =>
  (translation.messages[key] ?? key).replace(/\{(\w+)\}/g, (_, name: string) => String(values[name]));
