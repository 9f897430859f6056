import { OperatorError } from '#dist/platform/operator-error.js';

/** @type {(method: string, url: string, token: string, body?: object, headers?: object) => Promise<any>} */
export async function call(method, url, token, body, headers) {
  const isForm = body instanceof FormData;
  const response = await fetch(url, {
    method,
    headers: {
      ...(!isForm && { 'content-type': 'application/json' }),
      ...(token && { authorization: `Bearer ${token}` }),
      ...headers,
    },
    body: isForm ? body : JSON.stringify(body),
  });
  if (!response.ok)
    throw new OperatorError(`${method} ${url} gave ${response.status}: ${await response.text()}`);
  return response.status === 204 ? null : response.json();
}
