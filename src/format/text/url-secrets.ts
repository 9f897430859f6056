// The browser script includes this file, so it imports nothing. Each pattern reads a text in linear time.

/** A password may hold a `?` or a `#` that should have been escaped. Digits in its place are a port. */
const CREDENTIALS = /(?<=\/\/)(?:[^\s"/?#]+|[^\s"/?#:[]+:(?!\d+[?#])[^\s"/]*)@/g;

/** From a slash that starts a word or follows a host. The slash in "and/or" or "owner/repo#12" does neither. */
const PATH = /\/(?:(?<![\p{L}\d_<]\/)|(?<=\.[a-z]{2,20}(?::\d{1,5})?\/))[^\s"?#]*/u;
/** Without a path, it takes a parameter or a position in a stack to tell a URL from "Really?" or "#1". */
const BARE_QUERY = /(?=[?#](?!\.)[\w%.&[\]-]+(?:=|:\d+:\d))/;
/** Up to a space or a closing quote. A quote that opens a value, as in `?filter={"a":1}`, is part of it. The `?` in the pattern `/(a?)+/` starts none. */
const QUERY = /[?#](?![)|*+])(?:[^\s"]|(?<=[=:,{[] ?)"(?![,}\]])[^\s"]*"|(?<=":|",) (?=["\d{[]))*/;
const URL_END = new RegExp(`(${PATH.source})(${QUERY.source})?|${BARE_QUERY.source}(${QUERY.source})`, 'gu');

/** What follows a URL without a space: a frame's line and column, and the punctuation of the text around it. */
const AFTER_URL = /(?::\d{1,9}:\d{1,9})?[)\]'`>”’,.;:!?]{0,5}$/;
/** After a script, a single number is a line too. Elsewhere it may be part of a secret. */
const SCRIPT_PATH = /\.[cm]?[jt]sx?$/;

/** The query of a URL that is itself percent-encoded. */
const ENCODED_QUERY = /%(?:3F|23)[\w.-]{1,100}%3D[\w%.~+-]*/gi;

/**
 * Removes the credentials, the query and the fragment of each absolute or relative URL in a text. A text that is only
 * a query becomes `?`, because an event without a message is refused.
 */
export function withoutUrlSecrets(text: string): string {
  if (!/[?#@%]/.test(text)) return text;
  const cleaned = text
    .replace(CREDENTIALS, '')
    .replace(ENCODED_QUERY, '')
    .replace(URL_END, (_, path: string = '', afterPath?: string, bare?: string) => {
      const query = afterPath ?? bare ?? '';
      const line = SCRIPT_PATH.test(path) ? /(?::\d{1,9}){1,2}$/.exec(query) : null;
      return path + ((line ?? AFTER_URL.exec(query))?.[0] ?? '');
    });
  return cleaned || '?';
}
