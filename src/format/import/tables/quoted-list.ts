/** The entries of a cell such as `"Trade","Early access"`, as Mailchimp writes tags. `null` for any other cell. */
export function readQuotedList(cell: string): string[] | null {
  const pieces = cell.trim().split('"');
  const between = pieces.filter((_, index) => index % 2 === 0);
  const isQuoted =
    pieces.length > 1 && pieces.length % 2 === 1 && between.every((text) => /^[\s,;]*$/.test(text));
  return isQuoted ? pieces.filter((_, index) => index % 2 === 1) : null;
}
