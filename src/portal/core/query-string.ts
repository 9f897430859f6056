/** Turns validated input back into a query string, for links. */
export function toQueryString(query: object): string {
  const pairs = Object.entries(query).flatMap(
    ([name, value]: [string, string | number | string[] | undefined]) =>
      [value ?? []].flat().map((each): [string, string] => [name, String(each)]),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs).toString()}` : '';
}
