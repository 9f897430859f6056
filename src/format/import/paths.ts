/** The name of the file or folder that a path ends in. The paths of an upload always use forward slashes. */
export const lastSegmentOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
