import { isObject, type JsonObject } from '../../../format/text/json.js';
import { joinTexts, nameOfUser } from '../bots.js';
import type { ChatAttachment } from '../channel-driver.js';
import {
  type ChatMessage,
  describeUnknown,
  excerptOf,
  forwarded,
  inReplyTo,
  labelled,
  linesOf,
  placeOf,
  withoutSecrets,
} from '../chat-message.js';
import { asList, asObject, asText } from '../provider-client.js';

/** Telegram reports these as messages, although the person has sent nothing. */
const CHAT_EVENTS =
  /^(?:pinned_message|message_auto_delete_timer_changed|chat_background_set|write_access_allowed|connected_website|proximity_alert_triggered|forum_topic_\w+)$/;

export const isChatEvent = (message: JsonObject): boolean =>
  Object.keys(message).some((field) => CHAT_EVENTS.test(field));

/** Fields that tell about a message or a file, and are not what was sent. */
const CONTEXT =
  /^(?:from|chat|sender_\w+|via_bot|forward_\w+|reply_\w+|external_reply|origin|quote|link_preview_options|\w*entities|thumb|thumbnail|cover)$/;

/** The fields that can hold a file, each with the name for one that has none. */
const FILE_NAMES = new Map([
  ['photo', 'photo.jpg'],
  ['live_photo', 'video.mp4'],
  ['animation', 'animation.mp4'],
  ['document', 'file'],
  ['audio', 'audio.mp3'],
  ['video', 'video.mp4'],
  ['video_note', 'video.mp4'],
  ['voice', 'voice.ogg'],
  ['voice_note', 'voice.ogg'],
  ['sticker', 'sticker.webp'],
]);

const listed = (entries: unknown) =>
  asList(entries).map((entry) => `- ${asText(asObject(entry).text) ?? ''}`);

const nameOf = (userOrChat: unknown) =>
  asText(asObject(userOrChat).title) ?? nameOfUser(asObject(userOrChat));

const KINDS = new Map<string, (content: JsonObject) => string>([
  ['sticker', ({ emoji }) => labelled('Sticker', emoji)],
  ['location', placeOf],
  ['venue', ({ title, address, location }) => labelled('Place', title, address, placeOf(asObject(location)))],
  [
    'contact',
    (contact) =>
      labelled('Contact', joinTexts([nameOfUser(contact), contact.phone_number], ' '), contact.vcard),
  ],
  [
    'poll',
    ({ question, description, options, explanation }) =>
      labelled('Poll', question, description, ...listed(options), explanation),
  ],
  ['checklist', ({ title, tasks }) => labelled('Checklist', title, ...listed(tasks))],
  ['dice', ({ emoji, value }) => labelled('Dice', joinTexts([emoji, value], ' '))],
  ['game', ({ title, description, text }) => labelled('Game', title, description, text)],
  ['story', ({ chat }) => labelled('A story, which bots cannot open', nameOf(chat))],
  ['rich_message', ({ blocks }) => textOfBlocks(blocks)],
]);

export function readTelegramMessage(message: JsonObject): Omit<ChatMessage, 'isEdit'> {
  const files = [...new Map(filesIn(message).map((file) => [file.reference, file])).values()];
  const reply = inReplyTo(answeredTextOf(message));
  if (!message.forward_origin) {
    const typed = asText(message.text ?? message.caption) ?? '';
    return { typed, text: linesOf(contentOf(message), reply), files };
  }
  const { sender_user, sender_user_name, sender_chat, chat } = asObject(message.forward_origin);
  const author = asText(sender_user_name) ?? nameOf(sender_user ?? sender_chat ?? chat);
  return { typed: '', text: forwarded(author, linesOf(contentOf(message), reply)), files };
}

/** A link that hides behind text is added to it. */
function contentOf(message: JsonObject): string {
  const { text, caption, entities, caption_entities, venue } = message;
  const links = asList(entities ?? caption_entities).map((entity) => asObject(entity).url);
  // A venue is sent as a location too.
  const fields = Object.entries(message).filter(
    ([field]) => !CONTEXT.test(field) && !(venue && field === 'location'),
  );
  const isKnown = text !== undefined || fields.some(([field]) => KINDS.has(field) || FILE_NAMES.has(field));
  const parts = isKnown
    ? fields.map(([field, value]) => KINDS.get(field)?.(asObject(value)))
    : fields.map(
        ([field, value]) => (isObject(value) || Array.isArray(value)) && describeUnknown(field, value),
      );
  return linesOf(text ?? caption, ...links, ...parts);
}

/** The passage that the sender has chosen, or else the start of the message that they answer. */
function answeredTextOf({ quote, reply_to_message, external_reply, reply_to_story }: JsonObject): string {
  const answered = asObject(
    reply_to_message ?? external_reply ?? (reply_to_story && { story: reply_to_story }),
  );
  // In a chat with topics, each message answers the event that opened its topic.
  if (isChatEvent(answered)) return asText(asObject(quote).text) ?? '';
  const text = contentOf(answered) || linesOf(...filesIn(answered).map(({ name }) => name));
  const isFromBot = asObject(answered.from).is_bot === true;
  const passage = asText(asObject(quote).text);
  return passage ? withoutSecrets(passage, isFromBot) : excerptOf(text, isFromBot);
}

/** It looks at any depth, because polls, rich messages, paid media and kinds that Copper does not know hold files too. */
function filesIn(content: unknown): ChatAttachment[] {
  if (Array.isArray(content)) return content.flatMap(filesIn);
  return Object.entries(asObject(content)).flatMap(([field, value]) => {
    if (CONTEXT.test(field)) return [];
    // A photo comes in several sizes, the largest last.
    const file =
      field === 'sticker'
        ? pictureOf(asObject(value))
        : asObject(field === 'photo' ? asList(value).at(-1) : value);
    const reference = asText(file.file_id);
    if (reference) return [{ name: asText(file.file_name) ?? FILE_NAMES.get(field) ?? 'file', reference }];
    return filesIn(value);
  });
}

/** An emoji stands for its sticker. A moving sticker is no image, but its thumbnail is. */
const pictureOf = (sticker: JsonObject): JsonObject =>
  sticker.emoji ? {} : sticker.is_animated || sticker.is_video ? asObject(sticker.thumbnail) : sticker;

function textOfBlocks(blocks: unknown): string {
  return linesOf(
    ...asList(blocks)
      .map(asObject)
      .flatMap((block) => [
        textOfSpans(block.summary),
        textOfSpans(block),
        placeOf(asObject(block.location)),
        joinTexts([block.label, textOfBlocks(block.items ?? block.blocks)], ' '),
        ...asList(block.cells).map((row) => asList(row).map(textOfSpans).join(' | ')),
        textOfSpans(block.caption),
        textOfSpans(block.credit),
      ]),
  );
}

function textOfSpans(spans: unknown): string {
  if (Array.isArray(spans)) return spans.map(textOfSpans).join('');
  if (!isObject(spans)) return asText(spans) ?? '';
  const text = textOfSpans(spans.text ?? spans.alternative_text ?? spans.expression);
  const url = asText(spans.url);
  return url && url !== text ? `${text} (${url})` : text;
}
