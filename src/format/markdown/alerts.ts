import type { StateCore, Token } from 'markdown-it';

export const ALERT_MARKER = /^\[!(note|tip|important|warning|caution)\][+-]?\s*/i;

/** Turns a quote that starts with a marker such as `[!WARNING]` into an alert, with the classes that GitHub gives it. */
export function markAlerts(state: StateCore): void {
  const newToken = (type: string, tag: string, nesting: Token['nesting'], fields: Partial<Token> = {}) =>
    Object.assign(new state.Token(type, tag, nesting), { block: true, ...fields });

  state.tokens = state.tokens.flatMap((token, index, tokens) => {
    const paragraph = tokens[index + 1];
    const text = tokens[index + 2];
    if (token.type !== 'blockquote_open' || paragraph?.type !== 'paragraph_open' || !text) return [token];
    const [marker, kind] = ALERT_MARKER.exec(text.content) ?? [];
    if (!marker || !kind) return [token];

    text.content = text.content.slice(marker.length);
    for (const tag of [paragraph, tokens[index + 3]]) if (tag) tag.hidden = text.content === '';
    token.attrSet('class', `markdown-alert markdown-alert-${kind.toLowerCase()}`);
    const title = kind.charAt(0).toUpperCase() + kind.slice(1).toLowerCase();
    return [
      token,
      newToken('paragraph_open', 'p', 1, { attrs: [['class', 'markdown-alert-title']] }),
      newToken('inline', '', 0, { content: title, children: [] }),
      newToken('paragraph_close', 'p', -1),
    ];
  });
}
