import type { JsonObject } from '../../../format/text/json.js';
import { nameOfUser } from '../bots.js';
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
} from '../chat-message.js';
import { asList, asObject, asText } from '../provider-client.js';

/** The attachments that are files, each with the name for one that has none. */
const FILE_NAMES = new Map([
  ['image', 'photo.jpg'],
  ['video', 'video.mp4'],
  ['audio', 'audio.ogg'],
  ['file', 'file'],
  ['sticker', 'sticker.png'],
]);

/** A message that is forwarded or answered is in `link`, and not in the message's own body. */
export function readMaxMessage(message: JsonObject): Omit<ChatMessage, 'isEdit'> {
  const body = asObject(message.body);
  const link = asObject(message.link);
  const linked = asObject(link.message);
  const author = asObject(link.sender);
  if (link.type === 'forward') {
    const text = linesOf(
      contentOf(body),
      forwarded(nameOfUser(author) ?? asText(author.name), contentOf(linked)),
    );
    return { typed: '', text, files: [body, linked].flatMap(filesOf) };
  }
  const answered = contentOf(linked) || linesOf(...filesOf(linked).map(({ name }) => name));
  return {
    typed: asText(body.text) ?? '',
    text: linesOf(contentOf(body), inReplyTo(excerptOf(answered, author.is_bot === true))),
    files: filesOf(body),
  };
}

/** A link that hides behind text is added to it. */
function contentOf({ text, markup, attachments }: JsonObject): string {
  const links = asList(markup).map((element) => asObject(element).url);
  return linesOf(text, ...links, ...asList(attachments).map(asObject).map(describeAttachment));
}

function describeAttachment({ type, ...attachment }: JsonObject): string {
  const kind = asText(type) ?? '';
  const payload = asObject(attachment.payload);
  switch (kind) {
    case 'location':
      return placeOf(attachment);
    case 'contact':
      return labelled(
        'Contact',
        nameOfUser(asObject(payload.max_info ?? payload.tam_info)),
        payload.vcf_info,
      );
    case 'share':
      return labelled('Link', attachment.title, attachment.description, payload.url);
    case 'audio':
      return attachment.transcription ? labelled('Transcript', attachment.transcription) : '';
    // The buttons under a bot's message, which come along when it is forwarded or answered.
    case 'inline_keyboard':
      return '';
    default:
      return FILE_NAMES.has(kind) ? '' : describeUnknown(kind, attachment);
  }
}

function filesOf({ attachments }: JsonObject): ChatAttachment[] {
  return asList(attachments)
    .map(asObject)
    .flatMap(({ type, filename, payload }) => {
      const name = FILE_NAMES.get(asText(type) ?? '');
      return name ? [{ name: asText(filename) ?? name, reference: asText(asObject(payload).url) ?? '' }] : [];
    });
}
