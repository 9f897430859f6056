/** Storage can be switched off, and what would be stored then lasts as long as the page. */
export function tryOrNull<Result>(attempt: () => Result): Result | null {
  try {
    return attempt();
  } catch {
    return null;
  }
}
