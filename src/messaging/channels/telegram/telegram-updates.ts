import type { JsonObject } from '../../../format/text/json.js';
import { joinTexts, nameOfUser, placeOf, readChatMessage } from '../bots.js';
import type { ChatAttachment, IncomingUpdate } from '../channel-driver.js';
import { asList, asObject, asText } from '../provider-client.js';

/** Only private chats count, because a group is not a person. */
export function readTelegramUpdate({
  update_id,
  message,
  callback_query,
  my_chat_member,
}: JsonObject): IncomingUpdate[] {
  const event = asObject(message ?? callback_query ?? my_chat_member);
  const user = asObject(event.from);
  const key = asText(update_id);
  const address = asText(user.id);
  if (!key || !address || !/^\d{1,16}$/.test(address)) return [];
  const sender = {
    key,
    address,
    name: nameOfUser(user),
    username: asText(user.username),
    language: asText(user.language_code),
  };
  if (callback_query)
    return [
      { ...sender, type: 'button', data: asText(event.data) ?? '', callbackId: asText(event.id) ?? '' },
    ];
  if (asObject(event.chat).type !== 'private') return [];
  if (my_chat_member)
    return asObject(event.new_chat_member).status === 'kicked' ? [{ key, address, type: 'blocked' }] : [];
  return readChatMessage(textOf(event), filesOf(event), sender);
}

/** A sticker, a place or a contact is put into words, and a link that hides behind text is added to it. */
function textOf({
  text,
  caption,
  entities,
  caption_entities,
  sticker,
  location,
  contact,
}: JsonObject): string {
  const links = asList(entities ?? caption_entities).map((entity) => asObject(entity).url);
  const card = joinTexts([nameOfUser(asObject(contact)), asObject(contact).phone_number], ' ');
  return joinTexts(
    [text ?? caption, ...links, asObject(sticker).emoji, placeOf(asObject(location)), card],
    '\n',
  );
}

/** The fields that can hold a file, each with the name for one that has none. An animation is also a `document`. */
const FILE_NAMES = {
  photo: 'photo.jpg',
  document: 'file',
  audio: 'audio.mp3',
  video: 'video.mp4',
  voice: 'voice.ogg',
  video_note: 'video.mp4',
};

function filesOf(message: JsonObject): ChatAttachment[] {
  return Object.entries(FILE_NAMES).flatMap(([field, name]) => {
    // A photo comes in several sizes, the largest last.
    const file = asObject(asList(message[field]).at(-1) ?? message[field]);
    const reference = asText(file.file_id);
    return reference ? [{ name: asText(file.file_name) ?? name, reference }] : [];
  });
}
