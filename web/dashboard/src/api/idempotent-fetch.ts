import { randomId } from '../../../shared/src/random-id';

/** The Idempotency-Key of each request that may have been carried out, although no answer has said so. */
const unanswered = new Map<string, string>();

/** Sending the same again after a lost answer creates nothing twice. */
export async function idempotentFetch(request: Request): Promise<Response> {
  const isUpload = request.headers.get('content-type')?.startsWith('multipart/');
  if (request.method !== 'POST' || isUpload) return fetch(request);
  const content = `${request.url} ${await request.clone().text()}`;
  const key = unanswered.get(content) ?? randomId();
  unanswered.set(content, key);
  request.headers.set('idempotency-key', key);
  const response = await fetch(request);
  // A proxy's error does not tell what Copper has done.
  if (response.status < 500) unanswered.delete(content);
  return response;
}
