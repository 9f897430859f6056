import { constants, openAsBlob } from 'node:fs';
import { access, readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { isSystemFile, kindOfFile } from '../format/import/file-kinds.js';
import { readPagePath } from '../format/import/pages/page-path.js';
import { isNotionFile } from '../format/import/tools/notion.js';
import { OperatorError } from '../platform/operator-error.js';

interface FoundFile {
  path: string;
  /** The name that the server gets. */
  name: string;
}

export async function toForm(paths: string[], isRecursive: boolean): Promise<FormData> {
  const form = new FormData();
  for (const path of paths) {
    try {
      for (const file of await filesAt(path, isRecursive)) {
        // An export can be gigabytes, so it is read only as it is sent.
        await access(file.path, constants.R_OK);
        form.append('files', await openAsBlob(file.path), file.name);
      }
    } catch (error) {
      throw new OperatorError(`${path} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
    }
  }
  if (!form.has('files')) throw new OperatorError(`There is no Markdown file in ${paths.join(' or ')}.`);
  return form;
}

/**
 * A folder gives the pages directly in it, as it does for an endpoint. Those further down are sent only on request, or
 * if it has no others, because a script may rely on a subfolder staying unpublished.
 */
async function filesAt(path: string, isRecursive: boolean): Promise<FoundFile[]> {
  if (!(await stat(path)).isDirectory()) return [withOwnName(path)];
  const names = (await readdir(path)).filter(isPage).sort();
  if (!isRecursive && names.some((name) => !readPagePath(name).isSection))
    return names.map((name) => withOwnName(join(path, name)));
  return filesBelow(path, basename(resolve(path)));
}

async function filesBelow(folder: string, name: string): Promise<FoundFile[]> {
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
function withOwnName(path: string): FoundFile {
  const file = basename(path);
  const inFolder = `${basename(dirname(resolve(path)))}/${file}`;
  const needsFolder =
    readPagePath(file).name === null ||
    readPagePath(inFolder).unpublishedBy !== readPagePath(file).unpublishedBy;
  return { path, name: kindOfFile(file) === 'markdown' && needsFolder ? inFolder : file };
}
