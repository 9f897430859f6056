import { ar } from './messages/ar.js';
import { de } from './messages/de.js';
import { en, type MessageKey, type Messages } from './messages/en.js';
import { es } from './messages/es.js';
import { fr } from './messages/fr.js';
import { ja } from './messages/ja.js';
import { pt } from './messages/pt.js';
import { ru } from './messages/ru.js';

const MESSAGES = { en, de, fr, es, pt, ru, ja, ar } satisfies Record<string, Messages>;

export type Language = keyof typeof MESSAGES;
export const LANGUAGES = Object.keys(MESSAGES) as Language[];

const isLanguage = (tag: string | null | undefined): tag is Language => LANGUAGES.includes(tag as Language);

/** The most wanted language that Copper has, from an Accept-Language header or a single tag such as `pt_BR`. */
export function chooseLanguage(wanted: string | undefined): Language | null {
  if (!wanted) return null;
  const choices = wanted
    .toLowerCase()
    .split(',', 30)
    .flatMap((entry) => {
      const language = entry.trim().split(/[-_;\s]/, 1)[0];
      const weight = Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1);
      return isLanguage(language) && weight > 0 ? [{ language, weight }] : [];
    });
  return choices.sort((a, b) => b.weight - a.weight)[0]?.language ?? null;
}

/** Gives a message, with each `{name}` in it replaced by its value. The result is plain text. */
export interface Translator {
  (key: MessageKey, values?: Record<string, string | number>): string;
  language: Language;
  direction: 'ltr' | 'rtl';
  messages: Messages;
  /** In UTC, because a page is made once for readers everywhere. */
  day: (at: Date) => string;
  list: (entries: string[]) => string;
}

const translators = new Map<Language, Translator>();

/** English, unless Copper has the language. */
export function translatorFor(tag: string | null | undefined): Translator {
  const language = isLanguage(tag) ? tag : 'en';
  const translator = translators.get(language) ?? createTranslator(language);
  translators.set(language, translator);
  return translator;
}

function createTranslator(language: Language): Translator {
  const messages = MESSAGES[language];
  const days = new Intl.DateTimeFormat(language === 'en' ? 'en-GB' : language, {
    dateStyle: 'medium',
    timeZone: 'UTC',
  });
  const lists = new Intl.ListFormat(language);
  const translate = (key: MessageKey, values: Record<string, string | number> = {}) =>
    messages[key].replace(/\{(\w+)\}/g, (_, name: string) => String(values[name] ?? ''));
  return Object.assign(translate, {
    language,
    direction: language === 'ar' ? ('rtl' as const) : ('ltr' as const),
    messages,
    day: (at: Date) => days.format(at),
    list: (entries: string[]) => lists.format(entries),
  });
}

export const ENGLISH = translatorFor('en');
