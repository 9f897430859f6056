import type { JsonObject } from '../../../format/text/json.js';
import { nameOfUser, readCommand } from '../bots.js';
import type { IncomingUpdate } from '../channel-driver.js';
import { asObject, asText } from '../provider-client.js';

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
  if (callback_query)
    return [
      { key, address, type: 'button', data: asText(event.data) ?? '', callbackId: asText(event.id) ?? '' },
    ];
  if (asObject(event.chat).type !== 'private') return [];
  if (my_chat_member)
    return asObject(event.new_chat_member).status === 'kicked' ? [{ key, address, type: 'blocked' }] : [];
  return readCommand(event.text, {
    key,
    address,
    name: nameOfUser(user),
    language: asText(user.language_code),
  });
}
