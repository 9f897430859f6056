import type { MarkdownIt } from 'markdown-it';

const WWW = 'www.';
const MAX_LINK_LENGTH = 2_000;

/** Images that cannot hold a script. */
export const IMAGE_DATA = /^data:image\/(?:png|gif|jpeg|webp);/i;

/** Makes links of what GitHub does, and only of addresses that a browser follows without running anything. */
export function configureLinks(parser: MarkdownIt): void {
  parser.validateLink = (url) =>
    /^(?:https?:|mailto:|tel:|[^:]*(?:[/?#]|$))/i.test(url.trim()) || IMAGE_DATA.test(url.trim());
  // Otherwise a file name such as setup.py becomes a link.
  parser.linkify.set({ fuzzyLink: false });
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
