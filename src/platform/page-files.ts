import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { isSystemFile, kindOfFile } from '../format/import/file-kinds.js';
import { readPagePath } from '../format/import/pages/page-path.js';
import { isNotionFile } from '../format/import/tools/notion.js';

export interface FoundFile {
  path: string;
  /** The name that it is read under. */
  name: string;
}

/** The Markdown pages directly in a folder. */
export async function filesIn(folder: string): Promise<FoundFile[]> {
  return (await readdir(folder))
    .filter(isPage)
    .sort()
    .map((name) => withOwnName(join(folder, name)));
}

/** The pages in a folder and in all folders below it. */
export async function filesBelow(folder: string, name = basename(resolve(folder))): Promise<FoundFile[]> {
  const entries = (await readdir(folder, { withFileTypes: true })).sort((a, b) => (a.name < b.name ? -1 : 1));
  const files: FoundFile[] = [];
  for (const entry of entries) {
    const file = { path: join(folder, entry.name), name: `${name}/${entry.name}` };
    if (!entry.isDirectory()) files.push(...(isPage(entry.name) ? [file] : []));
    else if (!entry.name.startsWith('.') && !isSystemFile(`${entry.name}/`))
      files.push(...(await filesBelow(file.path, file.name)));
  }
  return files;
}

const isPage = (name: string) =>
  (kindOfFile(name) === 'markdown' || isNotionFile(name)) && !isSystemFile(name);

/** The folder's name is sent too where it gives the page its slug or makes it a draft. */
export function withOwnName(path: string): FoundFile {
  const file = basename(path);
  const inFolder = `${basename(dirname(resolve(path)))}/${file}`;
  const needsFolder =
    readPagePath(file).name === null ||
    readPagePath(inFolder).unpublishedBy !== readPagePath(file).unpublishedBy;
  return { path, name: kindOfFile(file) === 'markdown' && needsFolder ? inFolder : file };
}
