/** A folder's images would only make the upload slow. */
const IMPORTABLE = /\.(?:md|markdown|mdx|csv|tsv|tab|txt|xlsx|json|zip)$/i;
const SKIPPED_FOLDER = /^\.|^node_modules$/;

/** The files of a drop, with those in dropped folders. Call it during the event. */
export async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const dropped = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const lists = dropped.map(async ({ entry, file }) =>
    entry?.isDirectory ? filesIn(entry as FileSystemDirectoryEntry) : file ? [file] : [],
  );
  return (await Promise.all(lists)).flat();
}

/** Each file is named by its path, because a page's folder can give it its slug or make it a draft. */
async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const files: File[] = [];
  // Each call gives only some of the entries, and the last gives none.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return files;
    for (const entry of entries) {
      if (entry.isDirectory) {
        if (!SKIPPED_FOLDER.test(entry.name))
          files.push(...(await filesIn(entry as FileSystemDirectoryEntry)));
      } else if (IMPORTABLE.test(entry.name)) {
        const file = await new Promise<File>((resolve, reject) =>
          (entry as FileSystemFileEntry).file(resolve, reject),
        );
        files.push(new File([file], entry.fullPath.slice(1)));
      }
    }
  }
}
