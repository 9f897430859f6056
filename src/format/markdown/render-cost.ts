/** The HTML for a text that is too costly to render. */
export const preformatted = (escaped: string): string => `<pre>${escaped}</pre>\n`;

/** Highlighting and sanitising can be slow even for a short text. */
export const mayRenderSlowly = (markdown: string): boolean => /<[a-z]|```|~~~/i.test(markdown);
