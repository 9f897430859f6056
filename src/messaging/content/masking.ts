// A variable's value must stay text, wherever in Markdown, HTML or a link it lands. No one way of escaping is right in all
// those places. So its special characters are swapped for Unicode's noncharacters, which are meant for such internal use,
// and swapped back once the markup has been parsed.

const SPECIAL = ' \t\n!"#%&\'()*+-./:<=>?@[\\]_`|~';
const FIRST_MASK = 0xfdd0;
/** It stands before a character that is already encoded. */
const ENCODED = '\ufdef';
const MASKS = /\ufdef?[\ufdd0-\ufdef]/g;

const characterOf = (masked: string) => SPECIAL[masked.charCodeAt(masked.length - 1) - FIRST_MASK] ?? '';

export const mask = (text: string): string =>
  text.replace(/[\t\n -~]/g, (character) => {
    const index = SPECIAL.indexOf(character);
    return index < 0 ? character : String.fromCharCode(FIRST_MASK + index);
  });

export const unmask = (text: string): string => text.replace(MASKS, characterOf);

/** For a value that a filter has already encoded, so that a link does not encode it again. */
export const markEncoded = (text: string): string => text.replace(/\W/g, (character) => ENCODED + character);

/** Only a filter may say that a value is encoded. */
export const withoutMarks = (text: string): string => text.replaceAll(ENCODED, '');

/** A variable within a link is one of its parts, and is encoded. One at the start is the link itself. */
export function unmaskLink(link: string): string {
  // The first special character that is not masked is the template's own, and so comes after that variable.
  const end = link.split('').findIndex((character) => SPECIAL.includes(character));
  const start = end < 0 ? link : link.slice(0, end);
  const parts = link
    .slice(start.length)
    .replace(MASKS, (masked) =>
      masked.startsWith(ENCODED) ? characterOf(masked) : encodeURIComponent(characterOf(masked)),
    );
  return unmask(start) + parts;
}
