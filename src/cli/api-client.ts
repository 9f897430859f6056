import { OperatorError } from '../platform/operator-error.js';

export class ApiRefusal extends OperatorError {
  constructor(
    start: string,
    readonly code: string | undefined,
    readonly detail: string,
  ) {
    super(`${start} ${detail}`);
  }
}

/** Calls a Copper server. A refusal becomes an error that prints the server's own explanation. */
export async function callApi<Reply>(
  server: string,
  path: string,
  init: { token?: string; body?: object } = {},
): Promise<Reply> {
  const { token, body } = init;
  const base = URL.parse(server);
  if (!base?.protocol.startsWith('http'))
    throw new OperatorError("The server's URL must start with http:// or https://.");
  const isForm = body instanceof FormData;

  const response = await fetch(`${base.origin}${base.pathname.replace(/\/$/, '')}/api/v1${path}`, {
    method: body ? 'POST' : 'GET',
    headers: {
      ...(token && { authorization: `Bearer ${token.trim()}` }),
      ...(body && !isForm && { 'content-type': 'application/json' }),
    },
    body: isForm ? body : JSON.stringify(body),
    redirect: 'manual',
  }).catch(({ cause }: { cause?: NodeJS.ErrnoException }) => {
    throw new OperatorError(
      `${base.origin} cannot be reached (${cause?.code ?? 'the request is not valid'}).`,
    );
  });

  const reply: unknown = response.status === 204 ? {} : await response.json().catch(() => null);
  if (response.ok && reply) return reply as Reply;
  const { code, detail = 'It did not answer as Copper does. Check its URL.' } = (reply ?? {}) as {
    code?: string;
    detail?: string;
  };
  throw new ApiRefusal(`${base.origin} answered ${response.status}.`, code, detail);
}
