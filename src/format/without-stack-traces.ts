/**
 * The YAML and CSV parsers make an `Error` for each fault that they pass over. For a badly broken file, capturing
 * their stacks takes most of the time.
 */
export function withoutStackTraces<Result>(parse: () => Result): Result {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  try {
    return parse();
  } finally {
    Error.stackTraceLimit = limit;
  }
}
