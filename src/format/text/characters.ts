/** Drops NUL and replaces lone surrogates, because Postgres can store neither. */
export function toStorableText(text: string): string {
  return (text.includes('\0') ? text.replaceAll('\0', '') : text).toWellFormed();
}

/** The first `count` code points, so that a cut never leaves half a character. */
export function firstCharacters(text: string, count: number): string {
  if (text.length <= count) return text;
  let end = 0;
  for (let taken = 0; taken < count && end < text.length; taken += 1) {
    end += (text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1;
  }
  return text.slice(0, end);
}

export function isLongerThan(text: string, characters: number): boolean {
  return firstCharacters(text, characters).length < text.length;
}

/** The first `count` characters, followed by an ellipsis if there were more. */
export function abbreviate(text: string, count: number): string {
  const start = firstCharacters(text, count);
  return start === text ? text : `${start}…`;
}

export function withUnixLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** Keys and words match whatever their letter case, spaces, hyphens, underscores and apostrophes. */
export function foldWord(word: string): string {
  return word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_'’‘`´\u2010-\u2015\u200b-]/g, '');
}

/** The text without the blank lines above it and the space below it. Indentation stays: it may mark code. */
export function withoutPadding(text: string): string {
  const firstVisible = text.length - text.trimStart().length;
  return text.slice(text.lastIndexOf('\n', firstVisible) + 1).trimEnd();
}
