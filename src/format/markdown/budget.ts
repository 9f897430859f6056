import type { MarkdownIt, StateBlock } from 'markdown-it';

/**
 * Thrown for Markdown that would take far longer to parse than its length justifies. Ordinary text never comes close.
 */
export class TooComplex extends Error {}

/** Returns a function that subtracts from `amount`, and throws `TooComplex` once nothing is left. */
export function budgetOf(amount: number): (cost?: number) => void {
  let left = amount;
  return (cost = 1) => {
    left -= cost;
    if (left < 0) throw new TooComplex();
  };
}

/**
 * markdown-it scans to the end of a quote for each quote that opens, and copies the offsets of those lines, which
 * can be quadratic. An ordinary quote has a ">" for each line and level, so the text's length covers its cost.
 */
export function keepQuotesLinear({ block }: MarkdownIt): void {
  const budgets = new WeakMap<StateBlock, ReturnType<typeof budgetOf>>();
  const tokenize = block.tokenize.bind(block);
  block.tokenize = (state, startLine, endLine) => {
    if (!budgets.has(state)) budgets.set(state, budgetOf(1_000 + state.src.length));
    if (state.parentType === 'blockquote') budgets.get(state)?.(endLine - startLine);
    tokenize(state, startLine, endLine);
  };
}

export function unlessTooComplex<Result>(attempt: () => Result, fallback: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof TooComplex) return fallback();
    throw error;
  }
}
