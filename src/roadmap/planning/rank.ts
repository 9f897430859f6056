// A rank is the hexadecimal digits of a fraction between 0 and 1, and the board shows the highest first. There is always
// a rank between two others, so a move writes one row. An item that nobody has placed is ranked by its date and its id.
// Once a team has placed a card, an item whose date changes keeps the rank that it had.

/** The digits of a date and an id. */
const DEFAULT_DIGITS = 40;

/**
 * A rank directly above or below that of `anchor`. `neighbour` is the nearest rank on that side. It stays close to the
 * anchor, so that moving one card after another to the top or the bottom does not make ranks longer.
 */
export function rankBeside(anchor: string, side: 'above' | 'below', neighbour: string | null): string {
  for (let digits = Math.max(DEFAULT_DIGITS, anchor.length, neighbour?.length ?? 0); ; digits += 1) {
    const toNumber = (rank: string) => BigInt(`0x${rank.padEnd(digits, '0')}`);
    const start = toNumber(anchor);
    const end = neighbour === null ? (side === 'above' ? 16n ** BigInt(digits) : 0n) : toNumber(neighbour);
    if (end === start) throw new Error('Two items have the same rank.');
    const halfway = (end - start) / 2n;
    if (halfway === 0n) continue;
    const longestStep = 16n ** BigInt(digits - DEFAULT_DIGITS);
    const step = halfway > longestStep ? longestStep : halfway < -longestStep ? -longestStep : halfway;
    return (start + step)
      .toString(16)
      .padStart(digits, '0')
      .replace(new RegExp(`(?<=.{${DEFAULT_DIGITS}})0+$`), '');
  }
}
