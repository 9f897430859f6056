// These functions take only HTML that Copper has rendered, in which every attribute is in double quotes and every
// other "<" is escaped.
import { createParser } from './parser.js';

const { utils } = createParser();
export const { escapeHtml } = utils;

const TAG = /<(\/?)([a-z][a-z\d]*)((?: [a-z-]+(?:="[^"]*")?)*)>/g;
const ATTRIBUTE = / ([a-z-]+)(?:="([^"]*)")?/g;
const INLINE_TAG = /^(?:a|abbr|b|bdi|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|sup|u)$/;

/** Attributes by name. The values are as they stand in the HTML, and so are escaped. */
export type Attributes = Map<string, string>;

/** Lets `edit` change the attributes of each opening tag. `openedBefore` is the tag before it, if that opens too. */
export function editTags(
  html: string,
  edit: (tag: string, attributes: Attributes, openedBefore: string) => void,
): string {
  let lastOpened = '';
  return html.replace(TAG, (whole, slash: string, tag: string, written: string) => {
    const openedBefore = lastOpened;
    lastOpened = slash ? '' : tag;
    if (slash) return whole;
    const attributes: Attributes = new Map();
    for (const [, name = '', value = ''] of written.matchAll(ATTRIBUTE)) attributes.set(name, value);
    edit(tag, attributes, openedBefore);
    return `<${tag}${[...attributes].map(([name, value]) => ` ${name}="${value}"`).join('')}>`;
  });
}

/** The text that a reader sees. */
export function textOfHtml(html: string): string {
  return unescapeHtml(html.replace(TAG, (_, __, tag: string) => (INLINE_TAG.test(tag) ? '' : ' ')));
}

/** Makes a tag's address absolute. With `keepsAnchors`, a link to a place within the page stays as it is. */
export function resolveAddress(attributes: Attributes, base: string, keepsAnchors: boolean): void {
  for (const name of ['href', 'src']) {
    const written = attributes.get(name);
    if (written === undefined || /^[a-z][a-z\d+.-]*:/i.test(written)) continue;
    if (keepsAnchors && written.startsWith('#')) continue;
    const address = unescapeHtml(written);
    if (URL.canParse(address, base)) attributes.set(name, escapeHtml(new URL(address, base).href));
    else attributes.delete(name);
  }
}

/** For HTML that is shown away from its page, as in a feed. */
export const withAbsoluteAddresses = (html: string, pageUrl: string): string =>
  editTags(html, (_, attributes) => resolveAddress(attributes, pageUrl, false));

export const unescapeHtml = (html: string): string =>
  html.replace(/&#?\w+;/g, (entity) => utils.unescapeAll(entity));
