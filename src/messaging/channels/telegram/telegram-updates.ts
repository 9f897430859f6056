import type { JsonObject } from '../../../format/text/json.js';
import { nameOfUser } from '../bots.js';
import type { IncomingUpdate } from '../channel-driver.js';
import { readChatMessage } from '../chat-message.js';
import { asObject, asText } from '../provider-client.js';
import { isChatEvent, readTelegramMessage } from './telegram-message.js';

/** Only private chats count, because a group is not a person. */
export function readTelegramUpdate({
  update_id,
  message,
  edited_message,
  callback_query,
  my_chat_member,
}: JsonObject): IncomingUpdate[] {
  const event = asObject(message ?? edited_message ?? callback_query ?? my_chat_member);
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
  // A live location reports each movement as an edit.
  if (isChatEvent(event) || (edited_message && event.location)) return [];
  return readChatMessage({ ...readTelegramMessage(event), isEdit: edited_message !== undefined }, sender);
}
