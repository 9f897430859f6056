import { useSearchParams } from 'wouter';

/** Filters live in the URL, so that a view can be linked to, reloaded and gone back to. */
export function useUrlState<Name extends string>(...names: Name[]) {
  const [params, setParams] = useSearchParams();
  const values = Object.fromEntries(names.map((name) => [name, params.get(name) || undefined])) as Partial<
    Record<Name, string>
  >;

  function set(changes: Partial<Record<Name, string>>, { replace = false } = {}): void {
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries<string | undefined>(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setParams(next, { replace });
  }
  return [values, set] as const;
}
