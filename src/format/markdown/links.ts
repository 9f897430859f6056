import type { MarkdownIt } from 'markdown-it';

const WWW = 'www.';
const MAX_LINK_LENGTH = 2_000;
/** At the end of a bare link, these belong to the sentence or close its emphasis. */
const ENDINGS = ['~~', ...Array.from('.,:;!?*…。，、！？')];
const UNDERSCORE = '_'.charCodeAt(0);
const MAX_MARKS_SEARCHED = 50;

/** Images that cannot hold a script. */
export const IMAGE_DATA = /^data:image\/(?:png|gif|jpeg|webp);/i;

/** Makes links of what GitHub does, and only of addresses that a browser follows without running anything. */
export function configureLinks(parser: MarkdownIt): void {
  parser.validateLink = (url) =>
    /^(?:https?:|mailto:|tel:|[^:]*(?:[/?#]|$))/i.test(url.trim()) || IMAGE_DATA.test(url.trim());
  // Otherwise a file name such as setup.py becomes a link.
  parser.linkify.set({ fuzzyLink: false });
  trimBareLinks(parser);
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

function trimBareLinks(parser: MarkdownIt): void {
  // Ids and tokens can end in an underscore, so it ends a link only if one has opened emphasis before it.
  let isEmphasized = false;
  parser.inline.ruler.before('linkify', 'emphasis_before_link', ({ src, pos, delimiters }) => {
    isEmphasized =
      src.startsWith('://', pos) &&
      !!delimiters.slice(-MAX_MARKS_SEARCHED).findLast(({ marker }) => marker === UNDERSCORE)?.open;
    return false;
  });
  // The library measures every bare link that has a scheme with this method.
  const measure = parser.linkify.testSchemaAt.bind(parser.linkify);
  parser.linkify.testSchemaAt = (text, schema, position) => {
    const endings = isEmphasized ? [...ENDINGS, '_'] : ENDINGS;
    isEmphasized = false;
    let length = measure(text, schema, position);
    while (length > 0) {
      const ending = endings.find((each) => text.endsWith(each, position + length));
      if (!ending) break;
      length -= ending.length;
    }
    return Math.max(0, length);
  };
}
