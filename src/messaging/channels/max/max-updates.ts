import type { JsonObject } from '../../../format/text/json.js';
import { joinTexts, nameOfUser, placeOf, readChatMessage } from '../bots.js';
import type { ChatSender, IncomingUpdate } from '../channel-driver.js';
import { asList, asObject, asText } from '../provider-client.js';

/** Max gives an update no id, so it is known by its type, its time, its sender and its subject. */
export function readMaxUpdate(update: JsonObject): IncomingUpdate[] {
  const callback = asObject(update.callback);
  const message = asObject(update.message);
  const body = asObject(message.body);
  const user = asObject(update.user ?? callback.user ?? message.sender);
  const address = asText(user.user_id);
  if (!address || !/^\d{1,16}$/.test(address)) return [];
  const key = [update.update_type, update.timestamp, address, callback.callback_id ?? body.mid]
    .map(asText)
    .join(' ');
  const sender = {
    key,
    address,
    name: nameOfUser(user),
    username: asText(user.username),
    language: asText(update.user_locale),
  };
  switch (update.update_type) {
    case 'bot_started':
      return [{ ...sender, type: 'start', linkToken: asText(update.payload) }];
    case 'bot_stopped':
      return [{ key, address, type: 'blocked' }];
    case 'message_callback':
      return [
        {
          ...sender,
          type: 'button',
          data: asText(callback.payload) ?? '',
          callbackId: asText(callback.callback_id) ?? '',
        },
      ];
    case 'message_created':
      return asObject(message.recipient).chat_type === 'dialog' ? readMessage(message, sender) : [];
    default:
      return [];
  }
}

const FILE_NAMES = new Map([
  ['image', 'photo.jpg'],
  ['video', 'video.mp4'],
  ['audio', 'audio.ogg'],
  ['file', 'file'],
  ['sticker', 'sticker.png'],
]);

function readMessage(
  { body, link }: JsonObject,
  sender: { key: string; address: string } & ChatSender,
): IncomingUpdate[] {
  // What is forwarded is not in the message's own body.
  const parts = [body, asObject(link).type === 'forward' && asObject(link).message].map(asObject);
  const attachments = parts.flatMap((part) => asList(part.attachments)).map(asObject);
  const files = attachments.flatMap(({ type, filename, payload }) => {
    const name = FILE_NAMES.get(asText(type) ?? '');
    return name ? [{ name: asText(filename) ?? name, reference: asText(asObject(payload).url) ?? '' }] : [];
  });
  const others = attachments.flatMap((each) => [placeOf(each), asObject(each.payload).vcf_info]);
  return readChatMessage(joinTexts([...parts.map(({ text }) => text), ...others], '\n'), files, sender);
}
