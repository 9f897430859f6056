import { ApiError } from '../api/client';

/** XMLHttpRequest, because `fetch` does not report how much it has sent. */
export function upload<Report>(
  url: string,
  files: File[],
  onProgress?: (share: number) => void,
): Promise<Report> {
  const form = new FormData();
  for (const file of files) form.append('files', file, file.name);
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', url);
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
    request.onerror = () => reject(new ApiError(0));
    request.onload = () =>
      request.status < 300
        ? resolve(request.response as Report)
        : reject(new ApiError(request.status, request.response));
    request.send(form);
  });
}
