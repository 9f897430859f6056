import type { JsonObject } from '../../../format/text/json.js';
import { nameOfUser } from '../bots.js';
import type { IncomingUpdate } from '../channel-driver.js';
import { readChatMessage } from '../chat-message.js';
import { asObject, asText } from '../provider-client.js';
import { readMaxMessage } from './max-message.js';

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
    case 'message_edited':
      if (asObject(message.recipient).chat_type !== 'dialog' || user.is_bot) return [];
      return readChatMessage(
        { ...readMaxMessage(message), isEdit: update.update_type === 'message_edited' },
        sender,
      );
    default:
      return [];
  }
}
