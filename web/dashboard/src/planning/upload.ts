import { ApiError, type Schemas } from '../api/client';

/** XMLHttpRequest, because `fetch` does not report how much it has sent. */
export function upload(
  url: string,
  files: File[],
  onProgress: (share: number) => void,
): Promise<Schemas['ImportReportDto']> {
  const form = new FormData();
  for (const file of files) form.append('files', file);
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', url);
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onerror = () => reject(new ApiError(0));
    request.onload = () =>
      request.status === 200
        ? resolve(request.response as Schemas['ImportReportDto'])
        : reject(new ApiError(request.status, request.response));
    request.send(form);
  });
}

/** The files of a drop, with those directly inside a dropped folder. Call it during the event. */
export async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const dropped = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const lists = dropped.map(async ({ entry, file }) =>
    entry?.isDirectory ? filesIn(entry as FileSystemDirectoryEntry) : file ? [file] : [],
  );
  return (await Promise.all(lists)).flat();
}

async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const files = [] as File[];
  // Each call gives only some of the entries, and the last gives none.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return files;
    for (const entry of entries.filter(({ isFile }) => isFile) as FileSystemFileEntry[]) {
      files.push(await new Promise((resolve, reject) => entry.file(resolve, reject)));
    }
  }
}
