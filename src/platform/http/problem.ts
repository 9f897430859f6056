export interface FieldError {
  path: string;
  message: string;
}

/** An error that the caller is meant to see. It is sent as RFC 9457 problem details. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly extras: { errors?: FieldError[]; retryAfterSeconds?: number } = {},
  ) {
    super(detail);
  }
}

export function invalidInput(errors: FieldError[]): Problem {
  return new Problem(
    400,
    'invalid_input',
    errors
      .map(({ message }) => message)
      .slice(0, 5)
      .join('; '),
    { errors },
  );
}

export const invalidField = (path: string, message: string): Problem => invalidInput([{ path, message }]);

export const unauthorized = (detail: string, code = 'unauthorized'): Problem =>
  new Problem(401, code, detail);

export const forbidden = (detail: string, code = 'forbidden'): Problem => new Problem(403, code, detail);

export const notFound = (what: string): Problem => new Problem(404, 'not_found', `There is no such ${what}.`);

export const conflict = (code: string, detail: string): Problem => new Problem(409, code, detail);

export const tooLarge = (detail: string): Problem => new Problem(413, 'too_large', detail);

export function tooManyRequests(detail: string, retryAfterSeconds: number): Problem {
  return new Problem(429, 'rate_limited', detail, { retryAfterSeconds });
}

export const databaseUnavailable = (): Problem =>
  new Problem(503, 'database_unavailable', 'The database cannot be reached. Try again shortly.', {
    retryAfterSeconds: 5,
  });

export function orNotFound<Value>(value: Value | null | undefined, what: string): Value {
  if (value === null || value === undefined) throw notFound(what);
  return value;
}
