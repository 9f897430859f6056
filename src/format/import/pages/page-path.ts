const INDEX = /^(?:index|readme)(\.[a-z]{2}(?:-[a-z]{2})?)?$/i;
const PRIVATE_FOLDER = /^_?(?:drafts|private)$/i;
const CONTENT_FOLDER = /^(?:content|docs|pages)$/;

export interface PagePath {
  /** Without the names of the zips that the page came in. */
  folder: string;
  /** The slug that the path gives. `null` for an index.md outside any folder. */
  name: string | null;
  /** An `_index.md`, which describes its folder and is no item. */
  isSection: boolean;
  /** What makes its site generator leave the page out. */
  unpublishedBy: string | null;
}

export function readPagePath(path: string): PagePath {
  // macOS decomposes accents in file names, which must not make another slug.
  const segments = path.normalize('NFC').split(/[/\\]/);
  const file = (segments.pop() ?? '').replace(/\.[^.]*$/, '');
  const folders = segments.filter((segment) => !/^\.*$|\.zip$/i.test(segment));
  const unpublishedBy = folders.find(isPrivateFolder) ?? (file.startsWith('_') ? file : null);

  // Hugo puts a translation's language before the extension.
  const [index, language = ''] = INDEX.exec(file) ?? [];
  const bundle = index === undefined ? undefined : folders.pop();
  return {
    folder: folders.join('/'),
    name: index === undefined ? file : bundle === undefined ? null : bundle + language,
    isSection: /^_index(?:\.|$)/.test(file),
    unpublishedBy,
  };
}

/** Astro and Docusaurus leave out a folder of content that starts with `_`. Jekyll's collections start so, and are public. */
function isPrivateFolder(folder: string, position: number, folders: string[]): boolean {
  if (PRIVATE_FOLDER.test(folder)) return true;
  return (
    /^_(?!posts$)/.test(folder) && folders.slice(0, position).some((above) => CONTENT_FOLDER.test(above))
  );
}
