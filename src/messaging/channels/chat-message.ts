// Puts a message from Telegram or Max into plain text. Copper's own labels stand in square brackets.

import { abbreviate } from '../../format/text/characters.js';
import { isObject, type JsonObject } from '../../format/text/json.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { joinTexts } from './bots.js';
import type { ChatAttachment, ChatSender, IncomingUpdate } from './channel-driver.js';
import { asText } from './provider-client.js';

const EXCERPT_CHARACTERS = 200;

type UpdateSender = { key: string; address: string } & ChatSender;

export interface ChatMessage {
  /** What the sender has typed, which may be a command. Empty for what they have forwarded. */
  typed: string;
  /** The whole message in words. */
  text: string;
  files: ChatAttachment[];
  isEdit: boolean;
}

/** Whatever is not one of these commands is a message, even if nothing in it can be read. */
export function readChatMessage(
  { typed, text, files, isEdit }: ChatMessage,
  sender: UpdateSender,
): IncomingUpdate[] {
  const [, command, linkToken] = /^\/(start|stop|settings)(?:@\w+)?(?:\s+(\S+))?\s*$/i.exec(typed) ?? [];
  const name = command?.toLowerCase();
  if (name === 'start') return isEdit ? [] : [{ ...sender, type: 'start', linkToken }];
  if (name) return [{ ...sender, type: name === 'stop' ? 'stop' : 'preferences' }];
  const shown = text.trim() || files.length > 0 ? text : labelled('A message that the bot cannot read');
  return [{ ...sender, type: 'message', text: isEdit ? labelled('Edited', shown) : shown, files }];
}

export const linesOf = (...values: unknown[]): string => joinTexts(values, '\n');

export const labelled = (label: string, ...lines: unknown[]): string =>
  joinTexts([`[${toSingleLine(label)}]`, linesOf(...lines)], ' ');

export const placeOf = ({ latitude, longitude }: JsonObject): string =>
  joinTexts([latitude, longitude], ', ');

/** Someone else's words. Each line is marked, so that none reads as the sender's own. */
const quoted = (label: string, text: string) => linesOf(labelled(label), text && text.replace(/^/gm, '> '));

export const forwarded = (author: string | undefined, text: string): string =>
  quoted(author ? `Forwarded from ${author}` : 'Forwarded', text);

export const inReplyTo = (text: string): string => text && quoted('In reply to', text);

/** A message from the bot may hold a sign-in code or a personal link, which the team must not see. */
export const withoutSecrets = (text: string, isFromBot: boolean): string =>
  isFromBot ? text.replace(/https?:\/\/\S+|\b\d{6}\b/g, '…') : text;

/** The start of a message that is answered. */
export const excerptOf = (text: string, isFromBot: boolean): string =>
  abbreviate(withoutSecrets(text, isFromBot), EXCERPT_CHARACTERS);

/** Providers add new kinds of message. Such a one is kept as its name and a list of its values. */
export const describeUnknown = (kind: string, content: unknown): string =>
  linesOf(labelled(`Message of the kind "${kind}"`), ...valuesIn(kind, content));

function valuesIn(name: string, value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => valuesIn(name, each));
  if (isObject(value)) return Object.entries(value).flatMap(([key, each]) => valuesIn(key, each));
  const text = asText(value);
  return text && !/(?:^|_)(?:id|token)$/.test(name) ? [`${name}: ${text}`] : [];
}
