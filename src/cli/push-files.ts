import { constants, openAsBlob } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { readPagePath } from '../format/import/pages/page-path.js';
import { OperatorError } from '../platform/operator-error.js';
import { filesBelow, filesIn, withOwnName, type FoundFile } from '../platform/page-files.js';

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
  const files = await filesIn(path);
  const hasPages = files.some((file) => !readPagePath(basename(file.path)).isSection);
  return !isRecursive && hasPages ? files : filesBelow(path);
}
