import { withCommas } from '../limits.js';

export interface RowProblem {
  /** The row number that a spreadsheet shows. `null` for the whole file. */
  row: number | null;
  message: string;
}

/** Gives each message once, at its first row. */
export function mergeRepeats(problems: RowProblem[]): RowProblem[] {
  const firsts = new Map<string, { row: number | null; count: number }>();
  for (const { row, message } of problems) {
    const first = firsts.get(message);
    if (first) first.count += 1;
    else firsts.set(message, { row, count: 1 });
  }
  return [...firsts].map(([message, { row, count }]) => ({
    row,
    message: count > 1 ? `${message} Found ${withCommas(count)} times.` : message,
  }));
}
