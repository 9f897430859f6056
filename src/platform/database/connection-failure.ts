import { OperatorError } from '../operator-error.js';

/** Each is matched against an error's code and message. Poolers send Postgres's messages, but not its codes. */
const CAUSES: Array<[RegExp, string]> = [
  [
    /password must be a (?:non-empty )?string|empty password/,
    'Postgres asks for a password, and none is given. Add it',
  ],
  [
    /^28P01|(?:password|SASL) authentication failed|no such user|role ".*" does not exist/,
    'The user name or the password is wrong. Percent-encode any of @ : / ? # % in the password',
  ],
  [/^3D000|no such database/, 'The database does not exist. Create it, or correct its name'],
  [/^42501/, 'The user has no right to connect to this database. Grant it CONNECT'],
  [
    /no encryption|SSL off|(?:SSL|TLS).*required|connection is insecure/i,
    'Postgres refuses this connection without TLS. Add sslmode=verify-full, or admit this host in pg_hba.conf',
  ],
  [/pg_hba\.conf/, 'Postgres does not admit this user from this host. Add a line to pg_hba.conf'],
  [
    /does not support SSL/,
    'The URL asks for TLS, which this server does not offer. Turn it on, or remove sslmode',
  ],
  [
    /^\w*(?:CERT|UNABLE_TO_)/,
    "Postgres's TLS certificate is not trusted, or is for another name. Give its authority as sslrootcert=FILE",
  ],
  [
    /^53300/,
    'Postgres has no connection to spare. Raise max_connections, or lower COPPER_DATABASE_POOL_SIZE',
  ],
  [/^ECONNREFUSED/, 'Nothing listens at that host and port. Start Postgres, or correct them'],
  [/^(?:ENOTFOUND|EAI_)/, "The host's name cannot be resolved"],
  [
    /timeout|^ETIMEDOUT|stopped answering/,
    'Postgres does not answer. It may be frozen, or behind a firewall',
  ],
];

/** Neither Postgres nor Node puts the password into an error, so the original message can be shown. */
export function explainConnectionFailure(error: unknown): OperatorError {
  const { message, code = '' } = error as NodeJS.ErrnoException;
  const cause = CAUSES.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1];
  return new OperatorError(
    `Cannot connect to the database (${message || code}). ${cause ? `${cause}. ` : ''}Check DATABASE_URL.`,
  );
}
