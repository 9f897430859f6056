import type { MarkdownIt } from 'markdown-it';

const WWW = 'www.';
const MAX_LINK_LENGTH = 2_000;
/** At the end of a bare link, these belong to the sentence or close its emphasis. */
const TRAILING_PUNCTUATION = '.,:;!?*_~…。，、！？';

/** Images that cannot hold a script. */
export const IMAGE_DATA = /^data:image\/(?:png|gif|jpeg|webp);/i;

/** Makes links of what GitHub does, and only of addresses that a browser follows without running anything. */
export function configureLinks(parser: MarkdownIt): void {
  parser.validateLink = (url) =>
    /^(?:https?:|mailto:|tel:|[^:]*(?:[/?#]|$))/i.test(url.trim()) || IMAGE_DATA.test(url.trim());
  // Otherwise a file name such as setup.py becomes a link.
  parser.linkify.set({ fuzzyLink: false });
  // The library measures every bare link that has a scheme with this method.
  const measure = parser.linkify.testSchemaAt.bind(parser.linkify);
  parser.linkify.testSchemaAt = (text, schema, position) => {
    let length = measure(text, schema, position);
    while (length > 0 && TRAILING_PUNCTUATION.includes(text.charAt(position + length - 1))) length -= 1;
    return length;
  };
  parser.linkify.add(WWW, {
    validate(text, position, linkify) {
      const address = `//${WWW}${text.slice(position, position + MAX_LINK_LENGTH)}`;
      return Math.max(0, linkify.testSchemaAt(address, 'http:', 0) - `//${WWW}`.length);
    },
    normalize(match) {
      match.url = `http://${match.url}`;
    },
  });
}
