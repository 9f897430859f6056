// A variable's value must stay text, wherever in Markdown, HTML or a link it lands. No one way of escaping is right in all
// those places. So its special characters are swapped for Unicode's noncharacters, which are meant for such internal use,
// and swapped back once the markup has been parsed.

const SPECIAL = ' \t\n!"#%&\'()*+-./:<=>?@[\\]_`|~';
const FIRST_MASK = 0xfdd0;
const MASKS = /[\ufdd0-\ufdef]/g;

const characterOf = (masked: string) => SPECIAL[masked.charCodeAt(0) - FIRST_MASK] ?? '';

export const mask = (text: string): string =>
  text.replace(/[\t\n -~]/g, (character) => {
    const index = SPECIAL.indexOf(character);
    return index < 0 ? character : String.fromCharCode(FIRST_MASK + index);
  });

export const unmask = (text: string): string => text.replace(MASKS, characterOf);

/** A variable within a link is one of its parts, and is encoded. One at the start is the link itself. */
export function unmaskLink(link: string): string {
  return /^[a-z]+:/i.test(link)
    ? link.replace(MASKS, (masked) => encodeURIComponent(characterOf(masked)))
    : unmask(link);
}
