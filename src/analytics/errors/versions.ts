const VERSION = /^v?(\d+(?:\.\d+)*)(?:-([^+\s]+))?(?:[+\s].*)?$/i;

const naturally = new Intl.Collator('en', { numeric: true });

/** Whether one version comes after another, by the rules of semantic versions. `null` for names such as commit hashes. */
export function isNewerVersion(version: string, than: string): boolean | null {
  if (version === than) return false;
  const [, numbers, preRelease] = VERSION.exec(version) ?? [];
  const [, otherNumbers, otherPreRelease] = VERSION.exec(than) ?? [];
  if (numbers === undefined || otherNumbers === undefined) return null;

  const withoutLastZeros = (dotted: string) => dotted.replace(/(?:\.0+)+$/, '');
  const order = naturally.compare(withoutLastZeros(numbers), withoutLastZeros(otherNumbers));
  if (order !== 0) return order > 0;
  if (otherPreRelease === undefined) return false;
  return preRelease === undefined || naturally.compare(preRelease, otherPreRelease) > 0;
}
