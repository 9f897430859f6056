const MISTAKES: Array<[atTheFault: RegExp, cause: string]> = [
  [/^-?(?:NaN|Infinity|undefined|None|True|False)/, 'a value that JSON does not have'],
  [/^(?:\/[/*]|#)/, 'a comment'],
  [/^```/, 'a Markdown code fence'],
  [/^'/, 'single quotes'],
];

/** Where and why JSON.parse failed. Its own message quotes the text, which may hold part of the token. */
export function describeJsonFault(text: string, { message }: Error): string {
  const position = positionIn(text, message);
  if (message.startsWith('Unexpected end') || position >= text.length) return ': it ends too early';
  if (position < 0) return '';

  const before = text.slice(0, position);
  const rest = text.slice(position, position + 20);
  const isTrailingComma = /^[\]}]/.test(rest) && before.trimEnd().endsWith(',');
  const cause = isTrailingComma ? 'a trailing comma' : MISTAKES.find(([mistake]) => mistake.test(rest))?.[1];
  let line = 1;
  for (let end = before.indexOf('\n'); end !== -1; end = before.indexOf('\n', end + 1)) line += 1;
  return `${cause ? `: it has ${cause}` : ''} at line ${line}, column ${position - before.lastIndexOf('\n')}`;
}

/** V8's message gives either the position, or the offending character with up to ten characters on each side. */
function positionIn(text: string, message: string): number {
  const [, character, cut, context] =
    /^Unexpected token '(.)', (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  if (!character || !context) return Number(/ at position (\d+)/.exec(message)?.[1] ?? -1);
  const start = text.indexOf(context);
  return start === -1 ? -1 : start + (cut ? 10 : context.indexOf(character));
}
